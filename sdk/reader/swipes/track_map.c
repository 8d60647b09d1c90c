#include "sdk/reader/swipes/track_map.h"

#include <string.h>

enum { LONGEST_PAN = ACR_PAN_SIZE - 1, EXPIRY_LENGTH = 4, SERVICE_CODE_LENGTH = 3, COUNTRY_CODE_LENGTH = 3 };
enum { STATE_LENGTH = 2, IIN_LENGTH = 6 };

/* A masked track has the layout of the whole one, so a star counts as a digit. */
static const char digits[] = "0123456789*";

bool acr_is_track(const char *text)
{
    return text && strnlen(text, ACR_TRACK_SIZE) < ACR_TRACK_SIZE;
}

size_t acr_span_count_digits(const char *text, acr_span number)
{
    size_t count = 0;
    for (size_t at = number.at; at < acr_span_end(number); at++)
        count += text[at] != ' ';
    return count;
}

bool acr_span_luhn_ok(const char *text, acr_span number)
{
    unsigned sum = 0, position = 0;
    for (size_t at = acr_span_end(number); at-- > number.at;) {
        if (text[at] == ' ')
            continue;
        unsigned digit = (unsigned)(text[at] - '0');
        if (digit > 9)
            return false;
        if (position++ % 2) /* every second digit from the right is doubled, and the digits of that are added */
            digit = digit * 2 % 10 + digit / 5;
        sum = (sum + digit) % 10;
    }
    return position >= 2 && sum == 0;
}

void acr_span_copy_digits(const char *text, acr_span number, char *out)
{
    for (size_t at = number.at; at < acr_span_end(number); at++)
        if (text[at] != ' ')
            *out++ = text[at];
}

void acr_span_copy(const char *text, acr_span field, char *out)
{
    for (; field.length && text[field.at] == ' '; field.length--)
        field.at++;
    while (field.length && text[acr_span_end(field) - 1] == ' ')
        field.length--;
    memcpy(out, text + field.at, field.length);
}

/* Whether track 2 starts with an issuer number of AAMVA's: 6360xx, or 604426 to 604434.
 * A reader's masked copy hides the sixth digit. */
static bool has_licence_issuer(const char *text)
{
    const char *iin = text + 1;
    return strspn(iin, digits) >= IIN_LENGTH &&
           (strncmp(iin, "6360", 4) == 0 || strncmp(iin, "60442*", IIN_LENGTH) == 0 ||
            (strncmp(iin, "604426", IIN_LENGTH) >= 0 && strncmp(iin, "604434", IIN_LENGTH) <= 0));
}

/* Whether track 1 starts with a state or province, and has a name written as on a licence: DOE$JANE or DOE,JANE. */
static bool has_licence_layout(const char *text)
{
    static const char jurisdictions[] = "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO "
                                        "MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY "
                                        "AS GU MP PR VI AB BC MB NB NL NS NT NU ON PE QC SK YT";
    for (size_t at = 0; at < sizeof jurisdictions; at += STATE_LENGTH + 1)
        if (strncmp(text + 1, jurisdictions + at, STATE_LENGTH) == 0)
            return strchr(text, '^') && strpbrk(text, "$,");
    return false;
}

/* Takes a field of `length` digits at `*at`. ISO/IEC 7813 has a separator in place of a field that a card lacks; real
 * cards also have blanks there, or blanks before the digits, or simply end. */
static acr_span take_digits(const char *text, size_t *at, size_t length, char separator)
{
    size_t blanks = strspn(text + *at, " ");
    if (blanks >= length || text[*at] == separator) {
        *at += blanks ? length : 1;
        return (acr_span){0};
    }
    if (strspn(text + *at + blanks, digits) < length)
        return (acr_span){0};
    acr_span field = {.at = *at + blanks, .length = length};
    *at = acr_span_end(field);
    return field;
}

/* Whether the `length` characters at `at` also stand in the card number, blanks aside. */
static bool stands_in_pan(const char *text, size_t at, size_t length, acr_span pan)
{
    for (size_t from = pan.at; from < acr_span_end(pan); from++) {
        size_t same = 0;
        for (size_t i = from; i < acr_span_end(pan) && (text[i] == ' ' || text[i] == text[at + same]); i++)
            same += text[i] != ' ';
        if (same >= length)
            return true;
    }
    return false;
}

/* Whether what is at `at` may be part of a second copy of the card number. A name with digits in it may be such a copy
 * that runs on past a stray separator, so less is enough to suspect one there. */
static bool may_repeat_pan(const char *text, size_t at, const acr_track_map *map)
{
    if (text[at] == ACR_HIDDEN)
        return false;
    if (strcspn(text + map->name.at, "0123456789") < map->name.length)
        return strchr(text + at, '^') || stands_in_pan(text, at, EXPIRY_LENGTH, map->pan);
    return stands_in_pan(text, at, EXPIRY_LENGTH + SERVICE_CODE_LENGTH, map->pan);
}

/* What follows the number and the name. Once a field is neither there nor marked as missing, the rest is unknown, and
 * counts as discretionary data. So does a second copy of the number, of which an "expiry" would show more digits. */
static void find_tail(const char *text, size_t at, char separator, acr_track_map *map)
{
    size_t start = at;
    if (!may_repeat_pan(text, at + strspn(text + at, " ^="), map))
        map->expiry = take_digits(text, &at, EXPIRY_LENGTH, separator);
    if (at > start)
        map->service_code = take_digits(text, &at, SERVICE_CODE_LENGTH, separator);
    map->discretionary = (acr_span){.at = at, .length = strcspn(text + at, "?")};
}

static bool is_pan(const char *text, acr_span number)
{
    size_t count = acr_span_count_digits(text, number);
    return count >= ACR_SHORTEST_PAN && count <= LONGEST_PAN && strspn(text + number.at, "* ") < number.length;
}

/* ISO/IEC 7813. Track 1 is %B, number, ^, name, ^ and the tail; track 2 is ;, number, = and the tail. */
static bool find_iso_fields(const char *text, acr_track_map *map)
{
    bool track1 = text[0] == '%';
    char separator = track1 ? '^' : '=';
    size_t at = track1 && text[1] == 'B' ? 2 : 1; /* some cards have no format code */
    acr_span pan = {.at = at, .length = strspn(text + at, "0123456789* ")};
    at = acr_span_end(pan);
    if (!is_pan(text, pan) || text[at++] != separator)
        return false;
    map->pan = pan;
    if (strncmp(text + pan.at, "59", 2) == 0 && strspn(text + at, digits) >= COUNTRY_CODE_LENGTH)
        at += COUNTRY_CODE_LENGTH; /* the standard gives these numbers a country code */
    if (track1) {
        map->name = (acr_span){.at = at, .length = strcspn(text + at, "^?")};
        at = acr_span_end(map->name);
        at += text[at] == separator;
    }
    find_tail(text, at, separator, map);
    return true;
}

/* Japanese credit cards. Before the number come an ID mark, a trade code, a PIN field and a company code.
 * There are no separators to know such a card by, so its number must pass the Luhn check, or be masked. */
static bool find_jis2_fields(const char *text, acr_track_map *map)
{
    enum { JIS2_LENGTH = 69, JIS2_MARKS = 2 };
    const acr_span pan = {.at = 10, .length = 16}, expiry = {.at = 39, .length = EXPIRY_LENGTH};
    if (strlen(text) != JIS2_LENGTH || strspn(text + pan.at, digits) < pan.length || !is_pan(text, pan) ||
        strspn(text + expiry.at, digits) < expiry.length)
        return false;
    if (!acr_span_luhn_ok(text, pan) && !memchr(text + pan.at, ACR_HIDDEN, pan.length))
        return false;
    map->issuer = (acr_span){.length = JIS2_MARKS};
    map->pan = pan;
    map->expiry = expiry;
    map->discretionary = (acr_span){.at = acr_span_end(expiry), .length = JIS2_LENGTH - acr_span_end(expiry)};
    return true;
}

/* A licence's track 2 is laid out like a bank card's, so licences are looked for first. */
void acr_track_map_find(const char *text, acr_track_map *map)
{
    bool track1 = text[0] == '%', track2 = text[0] == ';';
    *map = (acr_track_map){.kind = ACR_STRIPE_OTHER, .jis2 = !track1 && !track2};
    if ((track1 && has_licence_layout(text)) || (track2 && has_licence_issuer(text))) {
        map->kind = ACR_STRIPE_LICENCE;
        map->issuer = (acr_span){.at = 1, .length = track1 ? STATE_LENGTH : IIN_LENGTH};
    } else if (map->jis2 ? find_jis2_fields(text, map) : find_iso_fields(text, map)) {
        map->kind = ACR_STRIPE_PAYMENT;
    }
}
