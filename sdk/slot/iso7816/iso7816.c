#include "sdk/slot/iso7816/iso7816.h"

#include "sdk/base/bytes.h"
#include "sdk/slot/iso7816/rate.h"

enum { HAS_PPS1 = 0x10, HAS_PPS2 = 0x20, HAS_PPS3 = 0x40, PPS_RESERVED = 0x80 };

bool acr_apdu_parse(const uint8_t *bytes, size_t length, acr_apdu *apdu)
{
    *apdu = (acr_apdu){0};
    if (length < ACR_APDU_HEADER)
        return false;
    *apdu = (acr_apdu){.cla = bytes[0], .ins = bytes[1], .p1 = bytes[2], .p2 = bytes[3]};
    apdu->extended = length > ACR_APDU_HEADER + 1 && bytes[ACR_APDU_HEADER] == 0;
    size_t width = apdu->extended ? 2 : 1, skipped = ACR_APDU_HEADER + width - 1;
    acr_cursor body = acr_cursor_over(bytes + skipped, length - skipped);
    if (body.left > width) {
        apdu->data_length = acr_cursor_be(&body, width);
        apdu->data = acr_cursor_take(&body, apdu->data_length);
        if (!apdu->data_length)
            return false;
    }
    if (body.left) {
        size_t le = acr_cursor_be(&body, width);
        apdu->expected = le ? le : (size_t)1 << 8 * width;
    }
    return !body.overrun && !body.left;
}

uint8_t acr_xor_sum(const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum ^= bytes[i];
    return sum;
}

size_t acr_pps_build(uint8_t protocol, uint8_t fi_di, uint8_t out[ACR_PPS_SIZE])
{
    size_t length = 0;
    out[length++] = ACR_PPS_START;
    out[length++] = fi_di == ACR_DEFAULT_FI_DI ? protocol : protocol | HAS_PPS1;
    if (fi_di != ACR_DEFAULT_FI_DI)
        out[length++] = fi_di;
    out[length] = acr_xor_sum(out, length);
    return length + 1;
}

bool acr_pps_parse(const uint8_t *bytes, size_t length, uint8_t *protocol, uint8_t *fi_di)
{
    acr_cursor cursor = acr_cursor_over(bytes, length);
    bool started = acr_cursor_byte(&cursor) == ACR_PPS_START;
    uint8_t pps0 = acr_cursor_byte(&cursor);
    *protocol = pps0 & 0x0F;
    *fi_di = pps0 & HAS_PPS1 ? acr_cursor_byte(&cursor) : ACR_DEFAULT_FI_DI;
    acr_cursor_take(&cursor, (pps0 & HAS_PPS2 ? 1U : 0U) + (pps0 & HAS_PPS3 ? 1U : 0U) + 1);
    return started && !(pps0 & PPS_RESERVED) && !cursor.overrun && !cursor.left && !acr_xor_sum(bytes, length);
}
