#include <acrkit/track.h>

#include <string.h>

#include "sdk/base/bytes.h"

enum { SHORTEST_PAN = 12, LONGEST_PAN = ACR_PAN_SIZE - 1, SHOWN_FIRST = 6, SHOWN_LAST = 4, HIDDEN = '*' };

/* The layout of Japanese credit cards. Before the number: an ID mark, a trade code, a PIN field, a company code. */
enum { JIS2_LENGTH = 69, JIS2_PIN_AT = 2, JIS2_PAN_AT = 10, JIS2_PAN_LENGTH = 16, JIS2_EXPIRY_AT = 39 };

static const char digits[] = "0123456789";
static const char digits_or_hidden[] = "0123456789*";

typedef struct span {
    size_t at, length;
} span;

/* Where a bank card's fields are in its track. */
typedef struct places {
    span pan, name, expiry, service_code, discretionary;
    bool jis2;
} places;

static size_t end_of(span field)
{
    return field.at + field.length;
}

/* Some issuers group the number on track 1 with spaces. */
static size_t count_digits(const char *text, span field)
{
    size_t count = 0;
    for (size_t i = field.at; i < end_of(field); i++)
        count += text[i] != ' ';
    return count;
}

static bool luhn_ok(const char *text, span field)
{
    unsigned sum = 0, position = 0;
    for (size_t i = end_of(field); i-- > field.at;) {
        if (text[i] == ' ')
            continue;
        unsigned digit = (unsigned)(text[i] - '0');
        if (digit > 9)
            return false;
        sum = (sum + (position++ % 2 ? digit * 2 % 10 + digit / 5 : digit)) % 10;
    }
    return position >= 2 && sum == 0;
}

static bool is_number(const char *text, span field)
{
    return strspn(text + field.at, digits_or_hidden) >= field.length;
}

/* A card that lacks the field has a separator in its place. */
static bool take_number(const char *text, size_t *at, size_t length, char separator, span *field)
{
    *field = (span){*at, text[*at] == separator || text[*at] == '?' ? 0 : length};
    *at += text[*at] == separator ? 1 : field->length;
    return is_number(text, *field);
}

static bool locate_iso(const char *text, places *found)
{
    bool track1 = text[0] == '%';
    char separator = track1 ? '^' : '=';
    if (track1 && text[1] != 'B')
        return false;
    size_t at = track1 ? 2 : 1;
    found->pan = (span){at, strspn(text + at, track1 ? "0123456789* " : digits_or_hidden)};
    size_t count = count_digits(text, found->pan);
    at = end_of(found->pan);
    if (count < SHORTEST_PAN || count > LONGEST_PAN || text[at++] != separator)
        return false;
    if (track1) {
        found->name = (span){at, strcspn(text + at, "^?")};
        at = end_of(found->name);
        if (text[at++] != separator)
            return false;
    }
    if (!take_number(text, &at, 4, separator, &found->expiry) ||
        !take_number(text, &at, 3, separator, &found->service_code))
        return false;
    found->discretionary = (span){at, strcspn(text + at, "?")};
    return strcmp(text + end_of(found->discretionary), "?") == 0;
}

/* JIS II has no separators to know a bank card by, so its number must pass the Luhn check, or be masked. */
static bool locate_jis2(const char *text, places *found)
{
    found->jis2 = true;
    found->pan = (span){JIS2_PAN_AT, JIS2_PAN_LENGTH};
    found->expiry = (span){JIS2_EXPIRY_AT, 4};
    found->discretionary = (span){end_of(found->expiry), JIS2_LENGTH - end_of(found->expiry)};
    return strlen(text) == JIS2_LENGTH && is_number(text, found->pan) && is_number(text, found->expiry) &&
           (luhn_ok(text, found->pan) || memchr(text + JIS2_PAN_AT, HIDDEN, JIS2_PAN_LENGTH));
}

static bool locate(const char *text, places *found)
{
    memset(found, 0, sizeof *found);
    return text[0] == '%' || text[0] == ';' ? locate_iso(text, found) : locate_jis2(text, found);
}

static bool is_track(const char *text)
{
    return text && strnlen(text, ACR_TRACK_SIZE) < ACR_TRACK_SIZE;
}

static span trimmed(const char *text, span field)
{
    for (; field.length && text[field.at] == ' '; field.length--)
        field.at++;
    while (field.length && text[end_of(field) - 1] == ' ')
        field.length--;
    return field;
}

static void copy_field(const char *text, span field, char *out)
{
    memcpy(out, text + field.at, field.length);
}

acr_status acr_track_parse(const char *text, acr_track_fields *fields)
{
    if (!fields)
        return ACR_ERR_ARG;
    memset(fields, 0, sizeof *fields);
    if (!is_track(text))
        return ACR_ERR_ARG;
    places found;
    if (!locate(text, &found))
        return ACR_ERR_NOT_BANK_CARD;
    for (size_t i = found.pan.at, count = 0; i < end_of(found.pan); i++)
        if (text[i] != ' ')
            fields->pan[count++] = text[i];
    copy_field(text, trimmed(text, found.name), fields->name);
    copy_field(text, found.expiry, fields->expiry);
    copy_field(text, found.service_code, fields->service_code);
    copy_field(text, found.discretionary, fields->discretionary);
    fields->luhn_ok = luhn_ok(text, found.pan);
    return ACR_OK;
}

static void hide(char *text, size_t from, size_t to)
{
    memset(text + from, HIDDEN, to - from);
}

static void hide_pan(char *text, span pan)
{
    size_t count = count_digits(text, pan), position = 0;
    for (size_t i = pan.at; i < end_of(pan); i++) {
        if (text[i] == ' ')
            continue;
        if (count < SHORTEST_PAN || (position >= SHOWN_FIRST && position + SHOWN_LAST < count))
            text[i] = HIDDEN;
        position++;
    }
}

static void hide_bank_card(char *text, const places *found)
{
    hide_pan(text, found->pan);
    hide(text, found->discretionary.at, end_of(found->discretionary));
    if (found->jis2) {
        hide(text, JIS2_PIN_AT, JIS2_PIN_AT + 4);
        hide(text, end_of(found->pan), found->expiry.at);
    }
}

/* A bank card in a layout that we do not know must not slip through. Its number either stands alone, and passes the
 * Luhn check or was masked by the reader, or runs into other digits, where there is no telling which six are first. */
static void hide_possible_pan(char *text)
{
    for (span run = {0, 0}; text[run.at]; run.at += run.length ? run.length : 1) {
        run.length = strspn(text + run.at, digits_or_hidden);
        bool masked = memchr(text + run.at, HIDDEN, run.length) && text[run.at] != HIDDEN;
        bool alone = run.length <= LONGEST_PAN;
        if (run.length < SHORTEST_PAN || (alone && !masked && !luhn_ok(text, run)))
            continue;
        if (alone)
            hide_pan(text, run);
        for (char *rest = text + (alone ? end_of(run) : run.at); (rest = strpbrk(rest, digits));)
            *rest = HIDDEN;
        return;
    }
}

acr_status acr_track_mask(const char *text, char *masked, size_t capacity)
{
    if (!is_track(text) || !masked)
        return ACR_ERR_ARG;
    acr_status status = acr_bytes_give(text, strlen(text) + 1, masked, capacity, NULL);
    if (status != ACR_OK)
        return status;
    places found;
    if (locate(masked, &found))
        hide_bank_card(masked, &found);
    else
        hide_possible_pan(masked);
    return ACR_OK;
}

bool acr_pan_luhn_ok(const char *pan)
{
    return pan && luhn_ok(pan, (span){0, strlen(pan)});
}

acr_status acr_pan_mask(const char *pan, char *masked, size_t capacity)
{
    if (!pan || !masked)
        return ACR_ERR_ARG;
    size_t length = strlen(pan);
    acr_status status = acr_bytes_give(pan, length + 1, masked, capacity, NULL);
    if (status == ACR_OK)
        hide_pan(masked, (span){0, length});
    return status;
}
