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

static const acr_ccid_model unknown = {0, 0, UINT32_MAX, "CCID reader"};

static const acr_ccid_model models[] = {
    {0xB301, 0, ACR38_TYPES, "ACR32"},
    {0xB304, 0, ACR38_TYPES, "ACR3201"},
    {0xB305, 0, ACR38_TYPES, "ACR3201"},
    {0x90CC, 0, ACR38_TYPES, "ACR38"},
    {0x90D8, 0, ACR38_TYPES, "ACR3801"},
    {0x9000, ACR_QUIRK_NOT_CCID, ACR38_TYPES, "ACR38 without CCID"},
    {0x90CF, ACR_QUIRK_NOT_CCID, ACR38_TYPES, "ACR38-SAM without CCID"},
    {0xB100, 0, ACR39_TYPES, "ACR39U"},
    {0xB101, 0, ACR39_TYPES, "ACR39K"},
    {0xB102, 0, ACR39_TYPES, "ACR39T"},
    {0xB103, 0, ACR39_TYPES, "ACR39F"},
    {0xB104, 0, ACR39_TYPES, "ACR39U-SAM"},
    {0xB10C, 0, ACR39_TYPES, "ACR39U-U1"},
    {0xB113, 0, ACR39_TYPES, "ACR39"},
    {0xB114, 0, ACR39_TYPES, "ACR39"},
    {0xB116, 0, ACR39_TYPES, "ACR39"},
    {0xB117, 0, ACR39_TYPES, "ACR39-W1"},
    {0xB501, ACR_QUIRK_NO_CARD_SWITCH, ACR40_TYPES, "ACR40T"},
    {0xB506, 0, ACR40_TYPES, "ACR40U"},
    {0xB500, ACR_QUIRK_UPGRADE_MODE, ACR39_TYPES, "ACR39 in firmware-upgrade mode"},
    {0xB504, ACR_QUIRK_UPGRADE_MODE, ACR40_TYPES, "ACR40T in firmware-upgrade mode"},
    {0xB505, ACR_QUIRK_UPGRADE_MODE, ACR40_TYPES, "ACR40U in firmware-upgrade mode"},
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
