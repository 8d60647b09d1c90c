/* The IDs and class descriptors of the ACR38, ACR39U and ACR40T are those of real readers, from the dumps in Ludovic
 * Rousseau's CCID project. None is known of the ACR32: it is given the ACR38's, with the wrong slot count that ACS's
 * driver corrects, and works on whole APDUs as it does over audio. Endpoint addresses and power are made up. */
#include "sdk/sim/usb/models.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/ccid/ccid_models.h"

static const acr_sim_usb_model models[] = {
    {.name = "acr38",
     .firmware = "ACR38-SIM",
     .product_id = 0x90CC,
     .device_release = 0x0100,
     .ccid_release = 0x0100,
     .get_response_class = 0x00,
     .clock_khz = 4000,
     .max_clock_khz = 4000,
     .rate = 10752,
     .max_rate = 344100,
     .max_ifsd = 247,
     .features = 0x10030,
     .max_message = 271},
    {.name = "acr39",
     .firmware = "ACR39-SIM",
     .product_id = 0xB100,
     .device_release = 0x0216,
     .ccid_release = 0x0110,
     .get_response_class = 0xFF,
     .clock_khz = 4800,
     .max_clock_khz = 16000,
     .rate = 12903,
     .max_rate = 826000,
     .max_ifsd = 247,
     .features = 0x100B2,
     .max_message = 271,
     .acr39_quirks = true},
    {.name = "acr40t",
     .firmware = "ACR40T-SIM",
     .product_id = 0xB501,
     .device_release = 0x3001,
     .ccid_release = 0x0110,
     .get_response_class = 0xFF,
     .clock_khz = 4800,
     .max_clock_khz = 4800,
     .rate = 12903,
     .max_rate = 826000,
     .max_ifsd = 247,
     .features = 0x107BA,
     .max_message = 512,
     .has_escapes = true},
    {.name = "acr32-usb",
     .firmware = "ACR32-SIM",
     .product_id = 0xB301,
     .device_release = 0x0100,
     .ccid_release = 0x0100,
     .max_slot_index = 1,
     .get_response_class = 0xFF,
     .clock_khz = 4000,
     .max_clock_khz = 4000,
     .rate = 10752,
     .max_rate = 344100,
     .max_ifsd = 247,
     .features = 0x400BA,
     .max_message = 271},
};

enum { DEVICE_AT = 0, CLASS_AT = 18 + 9 + 9 };

/* clang-format off */
static const uint8_t common[ACR_SIM_DESCRIPTORS_SIZE] = {
    18, 0x01, 0x00, 0x02, 0, 0, 0, 64, [17] = 1,                                  /* device: USB 2.0, no strings */
    9, 0x02, ACR_SIM_DESCRIPTORS_SIZE - 18, 0, 1, 1, 0, 0x80, 50,                 /* configuration */
    9, 0x04, 0, 0, 3, 0x0B, 0, 0, 0,                                              /* interface */
    54, 0x21, [CLASS_AT + 5] = 0x07, 0x03, [CLASS_AT + 53] = 1,                   /* 3 voltages, T=0 and T=1 */
    7, 0x05, 0x81, 3, 8, 0, 16,                                                   /* interrupt IN */
    7, 0x05, 0x02, 2, 64, 0, 0,                                                   /* bulk OUT */
    7, 0x05, 0x82, 2, 64, 0, 0,                                                   /* bulk IN */
};
/* clang-format on */

const acr_sim_usb_model *acr_sim_usb_find_model(const char *name)
{
    for (size_t i = 0; i < ACR_COUNT(models); i++)
        if (strcmp(models[i].name, name) == 0)
            return &models[i];
    return NULL;
}

void acr_sim_usb_describe(const acr_sim_usb_model *model, uint8_t out[ACR_SIM_DESCRIPTORS_SIZE])
{
    memcpy(out, common, sizeof common);
    acr_store_le(out + DEVICE_AT + 8, 2, ACR_ACS_VENDOR_ID);
    acr_store_le(out + DEVICE_AT + 10, 2, model->product_id);
    acr_store_le(out + DEVICE_AT + 12, 2, model->device_release);
    uint8_t *class = out + CLASS_AT;
    acr_store_le(class + 2, 2, model->ccid_release);
    class[4] = model->max_slot_index;
    acr_store_le(class + 10, 4, model->clock_khz);
    acr_store_le(class + 14, 4, model->max_clock_khz);
    acr_store_le(class + 19, 4, model->rate);
    acr_store_le(class + 23, 4, model->max_rate);
    acr_store_le(class + 28, 4, model->max_ifsd);
    acr_store_le(class + 40, 4, model->features);
    acr_store_le(class + 44, 4, model->max_message);
    class[48] = class[49] = model->get_response_class;
}
