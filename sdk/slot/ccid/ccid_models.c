/* The quirks, from ACS's own driver and from logs of real readers. Most are harmless to a reader that lacks them, and
 * a product ID does not always identify a model, so those are allowed for on every reader:
 *
 *   Reader  What it does                                          What we do                        Where
 *   ACR39U  fails the first power-on, or gives an empty ATR       try once more                     activation.c
 *   ACR38/9 refuses SetParameters for a usable memory card        go on, unless a PPS depends on it activation.c
 *   any     refuses a fast rate that the card offers              reset, and use the default rate   activation.c
 *   ACR39U  mishandles a T=0 body whose length is not Lc          drop Le; refuse a short body      t0.c
 *   ACR32   reports a wrong bMaxSlotIndex                         use slot 0 alone                  ccid_bulk.c
 *   any     misses the first commands after it is opened          drain the interrupt pipe, retry   ccid_usb.c
 *
 * The others are flags in the table:
 *
 *   NO_CARD_SWITCH  A SIM-sized slot cannot sense a card, so one that does not answer a power-on is absent.
 *   NOT_CCID        The first ACR38s speak a protocol of their own, which only ACS's driver knows.
 *   UPGRADE_MODE    The boot loader takes no card commands. */
#include "sdk/slot/ccid/ccid_models.h"

#include <string.h>

#include "sdk/base/bytes.h"

/* The types of SELECT_CARD_TYPE for which each manual has commands. */
enum {
    PROCESSOR = 1 << 0x00 | 1 << 0x0C | 1 << 0x0D,
    ACR39_TYPES = PROCESSOR | 1 << 1 | 1 << 2 | 1 << 5 | 1 << 6, /* I2C, SLE4428, SLE4442 */
    ACR40_TYPES = ACR39_TYPES | 1 << 3 | 1 << 4,                 /* and AT88SC153, AT88SC1608 */
    ACR38_TYPES = ACR40_TYPES | 1 << 7 | 1 << 8 | 1 << 9,        /* and SLE4436, SLE4404, AT88SC10x */
    FAMILY_DIGITS = 2                                            /* an ACR3901 is no ACR39 */
};

static const acr_ccid_model unknown = {.card_types = UINT32_MAX, .name = "CCID reader"};

static const acr_ccid_model models[] = {
    {.product_id = 0xB301, .card_types = ACR38_TYPES, .name = "ACR32"},
    {.product_id = 0xB304, .card_types = ACR38_TYPES, .name = "ACR3201"},
    {.product_id = 0xB305, .card_types = ACR38_TYPES, .name = "ACR3201"},
    {.product_id = 0x90CC, .card_types = ACR38_TYPES, .name = "ACR38"},
    {.product_id = 0x90D8, .card_types = ACR38_TYPES, .name = "ACR3801"},
    {.product_id = 0x9000, .quirks = ACR_QUIRK_NOT_CCID, .card_types = ACR38_TYPES, .name = "ACR38 without CCID"},
    {.product_id = 0x90CF, .quirks = ACR_QUIRK_NOT_CCID, .card_types = ACR38_TYPES, .name = "ACR38-SAM without CCID"},
    {.product_id = 0xB100, .card_types = ACR39_TYPES, .name = "ACR39U"},
    {.product_id = 0xB101, .card_types = ACR39_TYPES, .name = "ACR39K"},
    {.product_id = 0xB102, .card_types = ACR39_TYPES, .name = "ACR39T"},
    {.product_id = 0xB103, .card_types = ACR39_TYPES, .name = "ACR39F"},
    {.product_id = 0xB104, .card_types = ACR39_TYPES, .name = "ACR39U-SAM"},
    {.product_id = 0xB10C, .card_types = ACR39_TYPES, .name = "ACR39U-U1"},
    {.product_id = 0xB113, .card_types = ACR39_TYPES, .name = "ACR39"},
    {.product_id = 0xB114, .card_types = ACR39_TYPES, .name = "ACR39"},
    {.product_id = 0xB116, .card_types = ACR39_TYPES, .name = "ACR39"},
    {.product_id = 0xB117, .card_types = ACR39_TYPES, .name = "ACR39-W1"},
    {.product_id = 0xB501, .quirks = ACR_QUIRK_NO_CARD_SWITCH, .card_types = ACR40_TYPES, .name = "ACR40T"},
    {.product_id = 0xB506, .card_types = ACR40_TYPES, .name = "ACR40U"},
    {.product_id = 0xB500,
     .quirks = ACR_QUIRK_UPGRADE_MODE,
     .card_types = ACR39_TYPES,
     .name = "ACR39 in firmware-upgrade mode"},
    {.product_id = 0xB504,
     .quirks = ACR_QUIRK_UPGRADE_MODE,
     .card_types = ACR40_TYPES,
     .name = "ACR40T in firmware-upgrade mode"},
    {.product_id = 0xB505,
     .quirks = ACR_QUIRK_UPGRADE_MODE,
     .card_types = ACR40_TYPES,
     .name = "ACR40U in firmware-upgrade mode"},
};

const acr_ccid_model *acr_ccid_model_by_id(uint16_t vendor_id, uint16_t product_id)
{
    for (size_t i = 0; vendor_id == ACR_ACS_VENDOR_ID && i < ACR_COUNT(models); i++)
        if (models[i].product_id == product_id)
            return &models[i];
    return &unknown;
}

const acr_ccid_model *acr_ccid_model_by_name(const char *reader_name)
{
    const char *number = strstr(reader_name, "ACR");
    if (!number)
        return &unknown;
    number += number[3] == ' ' ? 4 : 3;
    for (size_t i = 0; strspn(number, "0123456789") == FAMILY_DIGITS && i < ACR_COUNT(models); i++)
        if (strncmp(number, models[i].name + 3, FAMILY_DIGITS) == 0)
            return &models[i];
    return &unknown;
}
