#include <acrkit/track.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/reader/swipes/track_map.h"

enum { SHOWN_FIRST = 6, SHOWN_LAST = 4 };

acr_status acr_track_parse(const char *text, acr_track_fields *fields)
{
    if (!fields)
        return ACR_ERR_ARG;
    memset(fields, 0, sizeof *fields);
    if (!acr_is_track(text))
        return ACR_ERR_ARG;
    acr_track_map map;
    acr_track_map_find(text, &map);
    if (map.kind != ACR_STRIPE_PAYMENT)
        return ACR_ERR_NOT_BANK_CARD;
    acr_span_copy_digits(text, map.pan, fields->pan);
    acr_span_copy(text, map.name, fields->name);
    acr_span_copy(text, map.expiry, fields->expiry);
    acr_span_copy(text, map.service_code, fields->service_code);
    memcpy(fields->discretionary, text + map.discretionary.at, map.discretionary.length);
    fields->luhn_ok = acr_span_luhn_ok(text, map.pan);
    return ACR_OK;
}

/* Stars over a number's digits, but for the first six and the last `shown_last`. */
static void hide_pan(char *text, acr_span pan, size_t shown_last)
{
    size_t count = acr_span_count_digits(text, pan), position = 0;
    for (size_t at = pan.at; at < acr_span_end(pan); at++) {
        if (text[at] == ' ')
            continue;
        if (count < ACR_SHORTEST_PAN || (position >= SHOWN_FIRST && position + shown_last < count))
            text[at] = ACR_HIDDEN;
        position++;
    }
}

/* A short number may be only the start of a longer one with a separator in it. Its last four digits, and the "expiry"
 * after them, would then give most of that number away. So it must pass the Luhn check, and have a regular tail
 * with which it is too long to be one number. */
static bool is_whole_number(const char *text, const acr_track_map *map)
{
    enum { SURELY_WHOLE = 15 };
    size_t count = acr_span_count_digits(text, map->pan);
    if (count >= SURELY_WHOLE || memchr(text + map->pan.at, ACR_HIDDEN, map->pan.length))
        return true;
    bool regular_tail = map->expiry.length && map->service_code.length && !strpbrk(text + map->discretionary.at, "=^");
    size_t with_tail = count + map->expiry.length + map->service_code.length + map->discretionary.length;
    return acr_span_luhn_ok(text, map->pan) && regular_tail && with_tail >= ACR_PAN_SIZE;
}

static bool is_within(size_t at, acr_span span)
{
    return at >= span.at && at < acr_span_end(span);
}

/* The list of what is known to be safe; all else is hidden. The card number is on it, as hide_pan() sees to that. */
static bool is_shown(char character, size_t at, const acr_track_map *map)
{
    if (!map->jis2 && (at == 0 || strchr("^=?", character)))
        return true; /* sentinels and separators */
    if (!map->jis2 && at < map->pan.at)
        return true; /* the format code */
    if (map->kind == ACR_STRIPE_PAYMENT && character == ' ')
        return true; /* blanks can stand for a field, so the masked track needs them to have the same fields */
    if (is_within(at, map->name))
        return character < '0' || character > '9';
    return is_within(at, map->issuer) || is_within(at, map->pan) || is_within(at, map->expiry) ||
           is_within(at, map->service_code);
}

acr_status acr_track_mask(const char *text, char *masked, size_t capacity)
{
    if (!acr_is_track(text) || !masked)
        return ACR_ERR_ARG;
    acr_status status = acr_bytes_give(text, strlen(text) + 1, masked, capacity, NULL);
    if (status != ACR_OK)
        return status;
    acr_track_map map;
    acr_track_map_find(masked, &map);
    hide_pan(masked, map.pan, is_whole_number(masked, &map) ? SHOWN_LAST : 0);
    for (size_t at = 0; masked[at]; at++)
        if (!is_shown(masked[at], at, &map))
            masked[at] = ACR_HIDDEN;
    return ACR_OK;
}

bool acr_pan_luhn_ok(const char *pan)
{
    return pan && acr_span_luhn_ok(pan, (acr_span){.length = strlen(pan)});
}

acr_status acr_pan_mask(const char *pan, char *masked, size_t capacity)
{
    if (!pan || !masked)
        return ACR_ERR_ARG;
    size_t length = strlen(pan);
    acr_status status = acr_bytes_give(pan, length + 1, masked, capacity, NULL);
    if (status == ACR_OK)
        hide_pan(masked, (acr_span){.length = length}, SHOWN_LAST);
    return status;
}
