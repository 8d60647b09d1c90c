/* BER-TLV as in EMV Book 3, annexes A and B. */
#include "sdk/cli/explain/card_numbers.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { RECORD = 0x70, RESPONSE = 0x77, CONSTRUCTED = 0x20, LONG_TAG = 0x1F, MORE = 0x80, PADDING = 0x00 };
enum { TRACK1 = 0x56, TRACK2 = 0x57, PAN = 0x5A, TRACK1_REST = 0x9F1F, TRACK2_REST = 0x9F20, STRIPE_TRACK2 = 0x9F6B };
enum { FIRST_SHOWN = 6, LAST_SHOWN = 4, SEPARATOR_EXPIRY_AND_SERVICE = 8 };

static uint32_t take_tag(acr_cursor *cursor)
{
    uint32_t tag = acr_cursor_byte(cursor);
    for (bool more = (tag & LONG_TAG) == LONG_TAG; more; more = tag & MORE)
        tag = tag << 8 | acr_cursor_byte(cursor);
    return tag;
}

static size_t take_length(acr_cursor *cursor)
{
    size_t first = acr_cursor_byte(cursor);
    return first == (MORE | 1) || first == (MORE | 2) ? acr_cursor_be(cursor, first - MORE) : first;
}

static bool hide(char *digits, size_t from, size_t to)
{
    if (from < to)
        memset(digits + from, '*', to - from);
    return from < to;
}

/* The number ends at the separator D of track 2, or at the padding F. */
static bool hide_in_number(char *digits, size_t count)
{
    size_t end = 0;
    while (end < count && digits[end] <= '9')
        end++;
    bool in_number = end > LAST_SHOWN && hide(digits, FIRST_SHOWN, end - LAST_SHOWN);
    return hide(digits, end + SEPARATOR_EXPIRY_AND_SERVICE, count) || in_number;
}

static bool hide_in_value(uint32_t tag, char *digits, size_t count)
{
    if (tag == PAN || tag == TRACK2 || tag == STRIPE_TRACK2)
        return hide_in_number(digits, count);
    return (tag == TRACK1 || tag == TRACK1_REST || tag == TRACK2_REST) && hide(digits, 0, count);
}

static bool is_template(const uint8_t *data, size_t length)
{
    acr_cursor cursor = acr_cursor_over(data, length);
    uint32_t tag = take_tag(&cursor);
    return (tag == RECORD || tag == RESPONSE) && take_length(&cursor) == cursor.left;
}

/* The objects within a constructed one follow its length, so one pass meets them all. */
bool acr_cli_mask_card_numbers(const uint8_t *data, size_t length, char *hex)
{
    bool hidden = false;
    for (acr_cursor cursor = acr_cursor_over(data, is_template(data, length) ? length : 0);
         cursor.left && !cursor.overrun;) {
        uint8_t first = cursor.at[0];
        uint32_t tag = take_tag(&cursor);
        size_t size = first == PADDING ? 0 : take_length(&cursor);
        const uint8_t *value = first & CONSTRUCTED ? NULL : acr_cursor_take(&cursor, size);
        if (value)
            hidden |= hide_in_value(tag, hex + 2 * (value - data), 2 * size);
    }
    return hidden;
}
