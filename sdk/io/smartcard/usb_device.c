#include <acrkit/base.h>

#ifdef ACRKIT_WITH_LIBUSB
#include "sdk/io/smartcard/usb_device.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/support/detail.h"

enum { READ_SLICE_MS = 250 };

typedef struct connection {
    libusb_context *context;
    libusb_device_handle *handle;
    acr_ccid_device device;
} connection;

/* What does not fit is left out: a CCID interface needs 84 bytes. */
static void append(acr_usb_descriptors *out, const uint8_t *bytes, int length)
{
    if (length <= 0 || (size_t)length > sizeof out->bytes - out->length)
        return;
    memcpy(out->bytes + out->length, bytes, (size_t)length);
    out->length += (size_t)length;
}

static void append_interface(acr_usb_descriptors *out, const struct libusb_interface_descriptor *from)
{
    const uint8_t interface[LIBUSB_DT_INTERFACE_SIZE] = {sizeof interface,       LIBUSB_DT_INTERFACE,
                                                         from->bInterfaceNumber, from->bAlternateSetting,
                                                         from->bNumEndpoints,    from->bInterfaceClass};
    append(out, interface, sizeof interface);
    append(out, from->extra, from->extra_length);
    for (unsigned i = 0; from->endpoint && i < from->bNumEndpoints; i++) {
        const struct libusb_endpoint_descriptor *end = &from->endpoint[i];
        const uint8_t endpoint[LIBUSB_DT_ENDPOINT_SIZE] = {sizeof endpoint, LIBUSB_DT_ENDPOINT, end->bEndpointAddress,
                                                           end->bmAttributes};
        append(out, endpoint, sizeof endpoint);
        append(out, end->extra, end->extra_length);
    }
}

acr_status acr_usb_device_describe(libusb_device *usb, acr_usb_descriptors *descriptors, acr_ccid_device *device)
{
    struct libusb_device_descriptor ids = {0};
    struct libusb_config_descriptor *configuration = NULL;
    libusb_get_device_descriptor(usb, &ids); /* cached, and cannot fail */
    *descriptors = (acr_usb_descriptors){LIBUSB_DT_DEVICE_SIZE, {LIBUSB_DT_DEVICE_SIZE, LIBUSB_DT_DEVICE}};
    acr_store_le(descriptors->bytes + 8, 2, ids.idVendor);
    acr_store_le(descriptors->bytes + 10, 2, ids.idProduct);
    if (libusb_get_active_config_descriptor(usb, &configuration) == 0) {
        for (unsigned i = 0; i < configuration->bNumInterfaces; i++)
            if (configuration->interface[i].num_altsetting > 0)
                append_interface(descriptors, configuration->interface[i].altsetting);
        libusb_free_config_descriptor(configuration);
    }
    return acr_ccid_describe(descriptors->bytes, descriptors->length, device);
}

/* A transfer that times out may still have moved bytes, which libusb keeps. */
static acr_status transfer(const connection *c, uint8_t endpoint, uint8_t *data, size_t size, size_t *length,
                           uint32_t timeout_ms)
{
    int moved = 0;
    int error = (endpoint == c->device.interrupt_in ? libusb_interrupt_transfer : libusb_bulk_transfer)(
        c->handle, endpoint, data, (int)size, &moved, timeout_ms);
    *length = (size_t)moved;
    if (error == LIBUSB_ERROR_PIPE)
        libusb_clear_halt(c->handle, endpoint);
    if (!error || (error == LIBUSB_ERROR_TIMEOUT && moved))
        return ACR_OK;
    return error == LIBUSB_ERROR_TIMEOUT     ? ACR_ERR_TIMEOUT
           : error == LIBUSB_ERROR_NO_DEVICE ? ACR_ERR_NO_DEVICE
                                             : ACR_ERR_IO;
}

static acr_status write_bulk(void *context, const uint8_t *data, size_t length, uint32_t timeout_ms)
{
    const connection *c = context;
    size_t written = 0;
    acr_status status = transfer(c, c->device.bulk_out, (uint8_t *)data, length, &written, timeout_ms);
    return status == ACR_OK && written != length ? ACR_ERR_TIMEOUT : status;
}

static acr_status read_bulk(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms)
{
    const connection *c = context;
    return transfer(c, c->device.bulk_in, data, capacity, length, timeout_ms);
}

static acr_status read_interrupt(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms)
{
    const connection *c = context;
    return transfer(c, c->device.interrupt_in, data, capacity, length, timeout_ms);
}

static void close_connection(void *context)
{
    connection *c = context;
    libusb_release_interface(c->handle, c->device.interface_number);
    libusb_close(c->handle);
    libusb_exit(c->context);
    free(c);
}

acr_status acr_usb_device_fail(int error, const char *name, acr_detail *detail)
{
    switch (error) {
    case LIBUSB_ERROR_ACCESS:
        return acr_fail(detail, ACR_ERR_PERMISSION,
                        "no permission to open the %s; install acrkit's udev rules (70-acrkit.rules) and plug it in "
                        "again, or go through PC/SC (--reader pcsc)",
                        name);
    case LIBUSB_ERROR_BUSY:
        return acr_fail(detail, ACR_ERR_BUSY,
                        "another program holds the %s, most likely pcscd; go through it (--reader pcsc), or stop it "
                        "(systemctl stop pcscd.socket pcscd)",
                        name);
    case LIBUSB_ERROR_NO_DEVICE:
        return acr_fail(detail, ACR_ERR_NO_DEVICE, "the %s has been unplugged", name);
    default:
        return acr_fail(detail, error == LIBUSB_ERROR_NO_MEM ? ACR_ERR_MEMORY : ACR_ERR_IO, "cannot open the %s: %s",
                        name, libusb_strerror((enum libusb_error)error));
    }
}

static acr_status claim_and_open(connection *c, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    acr_usb_descriptors descriptors;
    acr_status status = acr_usb_device_describe(libusb_get_device(c->handle), &descriptors, &c->device);
    if (status != ACR_OK)
        return acr_fail(detail, status, "the USB device %04x:%04x is not a CCID reader", c->device.vendor_id,
                        c->device.product_id);
    int error = libusb_claim_interface(c->handle, c->device.interface_number);
    if (error)
        return acr_usb_device_fail(error, c->device.model, detail);
    const acr_ccid_transport transport = {.size = sizeof transport,
                                          .context = c,
                                          .descriptors = descriptors.bytes,
                                          .descriptors_length = descriptors.length,
                                          .write = write_bulk,
                                          .read = read_bulk,
                                          .read_interrupt = read_interrupt,
                                          .close = close_connection,
                                          .read_slice_ms = READ_SLICE_MS};
    status = acr_ccid_open(&transport, options, card);
    if (status == ACR_OK)
        return ACR_OK;
    libusb_release_interface(c->handle, c->device.interface_number);
    if (status == ACR_ERR_NO_ANSWER)
        return acr_fail(detail, status, "the %s does not answer; unplug it and plug it in again", c->device.model);
    return acr_fail_plainly(detail, status);
}

acr_status acr_usb_device_open(libusb_context *context, libusb_device_handle *handle,
                               const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    connection *c = malloc(sizeof *c);
    if (!c)
        return acr_fail_plainly(detail, ACR_ERR_MEMORY);
    *c = (connection){.context = context, .handle = handle};
    acr_status status = claim_and_open(c, options, card, detail);
    if (status != ACR_OK)
        free(c);
    return status;
}
#endif
