/* Finding USB readers. Each listing and each open reader has a libusb context of its own. */
#include <acrkit/usb.h>

#include "sdk/support/detail.h"

#ifdef ACRKIT_WITH_LIBUSB
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/io/smartcard/choices.h"
#include "sdk/io/smartcard/usb_device.h"
#include "sdk/slot/ccid/ccid_models.h"

typedef struct found {
    acr_usb_info info;
    acr_ccid_device device;
    char address[8];
} found;

typedef struct bus {
    libusb_context *context;
    libusb_device **devices; /* NULL on a system without USB */
} bus;

/* libusb cannot start where there is no usbfs, as in many containers. */
static acr_status bus_open(bus *b, acr_detail *detail)
{
    *b = (bus){0};
    if (libusb_init(&b->context) != 0) {
        b->context = NULL;
        return ACR_OK;
    }
    ssize_t count = libusb_get_device_list(b->context, &b->devices);
    if (count >= 0)
        return ACR_OK;
    libusb_exit(b->context);
    return acr_fail(detail, ACR_ERR_IO, "cannot list the USB devices: %s", libusb_strerror((enum libusb_error)count));
}

static void bus_close(const bus *b, bool keep_context)
{
    if (b->devices)
        libusb_free_device_list(b->devices, 1);
    if (b->context && !keep_context)
        libusb_exit(b->context);
}

/* False if the device is no reader. */
static bool examine(libusb_device *usb, found *f)
{
    acr_usb_descriptors descriptors;
    bool usable = acr_usb_device_describe(usb, &descriptors, &f->device) == ACR_OK;
    snprintf(f->address, sizeof f->address, "%u.%u", libusb_get_bus_number(usb), libusb_get_device_address(usb));
    f->info = (acr_usb_info){f->address, &f->device, usable};
    return usable || acr_ccid_model_by_id(f->device.vendor_id, f->device.product_id)->product_id;
}

acr_status acr_usb_list(acr_usb_visitor visitor, void *context, acr_detail *detail)
{
    bus b;
    acr_status status = visitor ? bus_open(&b, detail) : acr_fail_plainly(detail, ACR_ERR_ARG);
    if (status != ACR_OK)
        return status;
    found f;
    for (size_t i = 0; b.devices && b.devices[i]; i++)
        if (examine(b.devices[i], &f))
            visitor(context, &f.info);
    bus_close(&b, false);
    return ACR_OK;
}

/* Whether `text` is these two numbers around one separator, with or without leading zeros. */
static bool is_pair(const char *text, int base, char separator, unsigned long first, unsigned long second)
{
    char *end;
    if (strtoul(text, &end, base) != first || end == text || (*end != separator && *end != ':'))
        return false;
    return end[1] && strtoul(end + 1, &end, base) == second && !*end;
}

static unsigned rank(libusb_device *usb, const found *f, const char *which)
{
    if (!*which)
        return 1U + (f->device.vendor_id == ACR_ACS_VENDOR_ID) + 2U * f->info.usable;
    return is_pair(which, 10, '.', libusb_get_bus_number(usb), libusb_get_device_address(usb)) ||
           is_pair(which, 16, ':', f->device.vendor_id, f->device.product_id) || strcasestr(f->device.model, which);
}

static acr_status choose(const bus *b, const char *which, libusb_device **chosen, acr_detail *detail)
{
    acr_choices choices = {0};
    for (size_t i = 0; b->devices && b->devices[i]; i++) {
        found f;
        char name[64];
        if (!examine(b->devices[i], &f))
            continue;
        snprintf(name, sizeof name, "%s (%s)", f.address, f.device.model);
        acr_choices_add(&choices, name, rank(b->devices[i], &f, which));
        if (choices.best == choices.count - 1)
            *chosen = b->devices[i];
    }
    return acr_choices_settle(&choices, "USB", which, detail);
}

static acr_status open_handle(libusb_context *context, libusb_device_handle *handle, const acr_contact_options *options,
                              acr_card **card, acr_detail *detail)
{
    acr_status status = acr_usb_device_open(context, handle, options, card, detail);
    if (status != ACR_OK)
        libusb_close(handle);
    return status;
}

static acr_status open_chosen(const bus *b, libusb_device *usb, const acr_contact_options *options, acr_card **card,
                              acr_detail *detail)
{
    found f;
    examine(usb, &f);
    if (!f.info.usable)
        return acr_fail(detail, ACR_ERR_UNSUPPORTED,
                        "the reader is an %s, which acrkit cannot drive; try ACS's own driver and --reader pcsc",
                        f.device.model);
    libusb_device_handle *handle;
    int error = libusb_open(usb, &handle);
    return error ? acr_usb_device_fail(error, f.device.model, detail)
                 : open_handle(b->context, handle, options, card, detail);
}

static acr_status open_numbered_fd(const char *number, const acr_contact_options *options, acr_card **card,
                                   acr_detail *detail)
{
    char *end;
    long fd = strtol(number, &end, 10);
    if (end == number || *end || fd < 0 || fd >= INT_MAX)
        return acr_fail(detail, ACR_ERR_ARG, "fd= takes the number of an open file, not '%s'", number);
    return acr_usb_open_fd((int)fd, options, card, detail);
}

acr_status acr_usb_open(const char *which, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    if (!card)
        return acr_fail_plainly(detail, ACR_ERR_ARG);
    *card = NULL;
    which = which ? which : "";
    if (strncmp(which, "fd=", 3) == 0)
        return open_numbered_fd(which + 3, options, card, detail);
    bus b;
    acr_status status = bus_open(&b, detail);
    if (status != ACR_OK)
        return status;
    libusb_device *usb = NULL;
    status = choose(&b, which, &usb, detail);
    if (status == ACR_OK)
        status = open_chosen(&b, usb, options, card, detail);
    bus_close(&b, status == ACR_OK);
    return status;
}

/* Where devices may not be listed, libusb starts only without discovery. Before 1.0.27 that option is one for the
 * whole process and cannot be taken back, so there it is the last resort. */
static int init_without_discovery(libusb_context **context)
{
#if LIBUSB_API_VERSION >= 0x0100010A
    const struct libusb_init_option option = {.option = LIBUSB_OPTION_NO_DEVICE_DISCOVERY};
    return libusb_init_context(context, &option, 1);
#else
    if (libusb_init(context) == 0)
        return 0;
#if LIBUSB_API_VERSION >= 0x01000108
    libusb_set_option(NULL, LIBUSB_OPTION_WEAK_AUTHORITY); /* the same option, under its first name */
#endif
    return libusb_init(context);
#endif
}

acr_status acr_usb_open_fd(int fd, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    if (!card)
        return acr_fail_plainly(detail, ACR_ERR_ARG);
    *card = NULL;
    if (fcntl(fd, F_GETFD) < 0)
        return acr_fail(detail, ACR_ERR_ARG, "file descriptor %d is not open", fd);
    libusb_context *context;
    int error = init_without_discovery(&context);
    if (error)
        return acr_usb_device_fail(error, "USB library", detail);
    libusb_device_handle *handle;
    error = libusb_wrap_sys_device(context, fd, &handle);
    acr_status status = error ? acr_fail(detail, ACR_ERR_IO, "file descriptor %d is not an open USB device: %s", fd,
                                         libusb_strerror((enum libusb_error)error))
                              : open_handle(context, handle, options, card, detail);
    if (status != ACR_OK)
        libusb_exit(context);
    return status;
}

#else

static acr_status left_out(acr_card **card, acr_detail *detail)
{
    if (card)
        *card = NULL;
    return acr_fail(detail, ACR_ERR_UNSUPPORTED, "this acrkit was built without libusb");
}

acr_status acr_usb_list(acr_usb_visitor visitor, void *context, acr_detail *detail)
{
    (void)visitor;
    (void)context;
    return left_out(NULL, detail);
}

acr_status acr_usb_open(const char *which, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    (void)which;
    (void)options;
    return left_out(card, detail);
}

acr_status acr_usb_open_fd(int fd, const acr_contact_options *options, acr_card **card, acr_detail *detail)
{
    (void)fd;
    (void)options;
    return left_out(card, detail);
}

#endif
