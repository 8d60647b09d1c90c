/* Finding a CCID interface among USB descriptors. USB 2.0, 9.6; CCID 1.1, 4.3 and 5.1. */
#include <acrkit/ccid.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/ccid/ccid_models.h"
#include "sdk/slot/ccid/ccid_slot.h"

enum { DEVICE = 0x01, CONFIGURATION = 0x02, INTERFACE = 0x04, ENDPOINT = 0x05, FUNCTIONAL = 0x21, VENDOR = 0xFF };
enum { DEVICE_SIZE = 18, INTERFACE_SIZE = 9, ENDPOINT_SIZE = 7, FUNCTIONAL_SIZE = 54 };
enum { SMART_CARD_CLASS = 0x0B, BULK = 2, INTERRUPT = 3, TO_HOST = 0x80, SMALLEST_MESSAGE = 64 };

typedef struct search {
    acr_ccid_device *device;
    bool vendor_class_too; /* a reader may have a CCID class descriptor under a vendor-specific interface */
    bool inside, described;
} search;

static bool is_complete(const search *s)
{
    return s->described && s->device->bulk_in && s->device->bulk_out;
}

static void take_interface(search *s, const uint8_t *bytes)
{
    bool first_setting = bytes[3] == 0;
    s->inside = first_setting && (bytes[5] == SMART_CARD_CLASS || (s->vendor_class_too && bytes[5] == VENDOR));
    s->described = false;
    s->device->interface_number = bytes[2];
    s->device->bulk_in = s->device->bulk_out = s->device->interrupt_in = 0;
}

static void take_endpoint(acr_ccid_device *device, const uint8_t *bytes)
{
    uint8_t address = bytes[2], kind = bytes[3] & 3;
    if (kind == BULK)
        *(address & TO_HOST ? &device->bulk_in : &device->bulk_out) = address;
    if (kind == INTERRUPT && address & TO_HOST)
        device->interrupt_in = address;
}

static void take_functional(search *s, const uint8_t *bytes)
{
    s->described = true;
    s->device->classes = bytes[5] & 0x07;
    s->device->clock_khz = acr_load_le(bytes + 10, 4);
    s->device->max_rate = acr_load_le(bytes + 23, 4);
    s->device->max_ifsd = acr_load_le(bytes + 28, 4);
    s->device->features = acr_load_le(bytes + 40, 4);
    s->device->max_message = acr_load_le(bytes + 44, 4);
}

/* Old readers put the class descriptor after the endpoints, and number it FF. */
static acr_status find_interface(search *s, acr_cursor cursor)
{
    while (cursor.left) {
        size_t size = cursor.at[0];
        const uint8_t *bytes = acr_cursor_take(&cursor, size);
        if (!bytes || size < 2)
            return ACR_ERR_FORMAT;
        uint8_t type = bytes[1];
        if ((type == INTERFACE || type == CONFIGURATION) && is_complete(s))
            break;
        if (type == INTERFACE && size >= INTERFACE_SIZE)
            take_interface(s, bytes);
        else if (s->inside && type == ENDPOINT && size >= ENDPOINT_SIZE)
            take_endpoint(s->device, bytes);
        else if (s->inside && (type == FUNCTIONAL || type == VENDOR) && size >= FUNCTIONAL_SIZE)
            take_functional(s, bytes);
    }
    return is_complete(s) ? ACR_OK : ACR_ERR_UNSUPPORTED;
}

acr_status acr_ccid_describe(const uint8_t *descriptors, size_t length, acr_ccid_device *device)
{
    if (!descriptors || !device)
        return ACR_ERR_ARG;
    *device = (acr_ccid_device){.model = acr_ccid_model_by_id(0, 0)->name};
    if (length < DEVICE_SIZE || descriptors[0] != DEVICE_SIZE || descriptors[1] != DEVICE)
        return ACR_ERR_FORMAT;
    device->vendor_id = (uint16_t)acr_load_le(descriptors + 8, 2);
    device->product_id = (uint16_t)acr_load_le(descriptors + 10, 2);
    const acr_ccid_model *model = acr_ccid_model_by_id(device->vendor_id, device->product_id);
    device->model = model->name;
    device->card_types = model->card_types;
    if (model->quirks & (ACR_QUIRK_NOT_CCID | ACR_QUIRK_UPGRADE_MODE))
        return ACR_ERR_UNSUPPORTED;

    search s = {.device = device, .vendor_class_too = device->vendor_id == ACR_ACS_VENDOR_ID};
    acr_status status = find_interface(&s, acr_cursor_over(descriptors + DEVICE_SIZE, length - DEVICE_SIZE));
    if (status != ACR_OK)
        return status;
    if (device->max_message < SMALLEST_MESSAGE)
        return ACR_ERR_FORMAT;
    unsigned levels = ACR_CCID_LEVEL_TPDU | ACR_CCID_LEVEL_SHORT_APDU | ACR_CCID_LEVEL_EXTENDED_APDU;
    return device->features & levels ? ACR_OK : ACR_ERR_UNSUPPORTED;
}
