#include "sdk/reader/swipes/track_field.h"

enum { SEVEN_BITS = 0x7F };

static bool is_jis2_sentinel(uint8_t byte)
{
    return (byte & SEVEN_BITS) == SEVEN_BITS;
}

bool acr_track_field_is_jis2(const acr_track_layout *layout, const uint8_t *field)
{
    return layout->start_sentinel == '%' && is_jis2_sentinel(field[0]);
}

static char character_of(const acr_track_layout *layout, acr_track_coding coding, uint8_t byte)
{
    if (coding == ACR_TRACK_IN_ASCII)
        return (char)(byte & SEVEN_BITS);
    return (char)((byte & layout->character_mask) + layout->first_character);
}

/* Where the end sentinel is, or the field's capacity if there is none. */
static size_t find_end_sentinel(const acr_track_layout *layout, const uint8_t *field, acr_track_coding coding)
{
    bool jis2 = acr_track_field_is_jis2(layout, field);
    for (size_t at = 1; at < layout->capacity; at++)
        if (jis2 ? is_jis2_sentinel(field[at]) : character_of(layout, coding, field[at]) == ACR_END_SENTINEL)
            return at;
    return layout->capacity;
}

/* A zero byte is padding. A real reader keeps each character's odd parity bit, so even the code 0 is not zero. */
static size_t length_before_padding(const uint8_t *field, size_t length)
{
    while (length && field[length - 1] == 0)
        length--;
    return length;
}

size_t acr_track_field_text(const acr_track_layout *layout, const uint8_t *field, acr_track_coding coding,
                            size_t stated_length, char text[ACR_TRACK_SIZE])
{
    bool jis2 = acr_track_field_is_jis2(layout, field);
    size_t end = find_end_sentinel(layout, field, coding);
    if (end == layout->capacity)
        end = length_before_padding(field, stated_length);
    else if (!jis2)
        end++; /* the sentinels of an ISO track are part of its text; those of JIS II are not */
    size_t length = 0;
    for (size_t at = jis2 ? 1 : 0; at < end; at++)
        text[length++] = character_of(layout, jis2 ? ACR_TRACK_IN_ASCII : coding, field[at]);
    return length;
}

/* How many bytes from `from` on repeat the one at `from`. */
static size_t count_repeats(const acr_track_layout *layout, const uint8_t *field, size_t from)
{
    size_t at = from + 1;
    while (at < layout->capacity && field[at] == field[from])
        at++;
    return at - from - 1;
}

/* A track is a start sentinel and then characters of its alphabet, up to an end sentinel, a zero or the field's end.
 * Random bytes could pass for a short one, so padding after it must make up for the characters that it lacks.
 * Padding is a run of any one byte, as we do not know what real readers pad with. */
bool acr_track_field_looks_right(const acr_track_layout *layout, const uint8_t *field)
{
    enum { CONVINCING_BYTES = 20, SENTINEL_AND_LRC = 2 };
    bool jis2 = acr_track_field_is_jis2(layout, field);
    if (!jis2 && field[0] != layout->start_sentinel)
        return false;
    size_t sentinel = find_end_sentinel(layout, field, ACR_TRACK_IN_ASCII), end = 1;
    for (; end < sentinel && field[end] != 0; end++)
        if (jis2 ? field[end] > SEVEN_BITS : !acr_track_can_hold(layout, field[end]))
            return false;
    return end + count_repeats(layout, field, end + SENTINEL_AND_LRC) >= CONVINCING_BYTES;
}
