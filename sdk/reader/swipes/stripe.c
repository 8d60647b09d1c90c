#include <acrkit/stripe.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/reader/swipes/track_map.h"

typedef struct mapped_track {
    const char *text; /* empty if the track was not read */
    acr_track_map map;
} mapped_track;

static bool map_track(const char *text, mapped_track *track)
{
    track->text = text ? text : "";
    if (!acr_is_track(track->text))
        return false;
    acr_track_map_find(track->text, &track->map);
    return true;
}

static bool is_kind(const mapped_track *track, acr_stripe_kind kind)
{
    return track->map.kind == kind;
}

/* Whether `text` starts with the digits of a track's field. Blanks do not count, and a star matches any digit. */
static bool starts_with_field(const char *text, const mapped_track *track, acr_span field)
{
    for (size_t at = field.at; at < acr_span_end(field); at++) {
        char digit = track->text[at];
        if (digit == ' ')
            continue;
        text += strspn(text, " ");
        if (!*text || (*text != digit && *text != ACR_HIDDEN && digit != ACR_HIDDEN))
            return false;
        text++;
    }
    return true;
}

/* A field that one track lacks contradicts nothing. */
static bool fields_agree(const mapped_track *a, acr_span in_a, const mapped_track *b, acr_span in_b)
{
    if (!in_a.length || !in_b.length)
        return true;
    return acr_span_count_digits(a->text, in_a) == acr_span_count_digits(b->text, in_b) &&
           starts_with_field(a->text + in_a.at, b, in_b);
}

static bool payment_tracks_agree(const mapped_track *a, const mapped_track *b)
{
    if (!fields_agree(a, a->map.pan, b, b->map.pan))
        return false;
    if (a->map.jis2 || b->map.jis2)
        return true; /* where JIS II has its expiry is only an assumption */
    return fields_agree(a, a->map.expiry, b, b->map.expiry) &&
           fields_agree(a, a->map.service_code, b, b->map.service_code);
}

static bool holds_long_number(const char *text)
{
    for (size_t at = 0; text[at]; at++)
        if (acr_span_count_digits(text, (acr_span){at, strspn(text + at, "0123456789 ")}) >= ACR_SHORTEST_PAN)
            return true;
    return false;
}

/* A track of unknown layout agrees with a payment track if it holds the same number. Track 1 may also be free text
 * with no long number in it. JIS II can be anything, such as the cash card that shares a credit card's plastic. */
static bool unknown_track_agrees(const mapped_track *unknown, const mapped_track *payment)
{
    if (unknown->map.jis2 || (unknown->text[0] == '%' && !holds_long_number(unknown->text)))
        return true;
    for (const char *from = unknown->text; *from; from++)
        if (starts_with_field(from, payment, payment->map.pan))
            return true;
    return false;
}

static bool agrees_with_payment_track(const mapped_track *other, const mapped_track *payment)
{
    if (!other->text[0])
        return true;
    if (is_kind(other, ACR_STRIPE_PAYMENT))
        return payment_tracks_agree(payment, other);
    return is_kind(other, ACR_STRIPE_OTHER) && unknown_track_agrees(other, payment);
}

/* Fills the fields that are still empty. */
static void take_fields(const mapped_track *track, acr_stripe *stripe)
{
    const acr_track_map *map = &track->map;
    char masked[ACR_TRACK_SIZE];
    acr_track_mask(track->text, masked, sizeof masked);
    if (!stripe->pan[0]) {
        acr_span_copy_digits(track->text, map->pan, stripe->pan);
        acr_span_copy_digits(masked, map->pan, stripe->masked_pan);
        stripe->luhn_ok = acr_span_luhn_ok(track->text, map->pan);
    }
    if (!stripe->name[0]) {
        acr_span_copy(track->text, map->name, stripe->name);
        acr_span_copy(masked, map->name, stripe->masked_name);
    }
    if (!stripe->expiry[0])
        acr_span_copy(track->text, map->expiry, stripe->expiry);
    if (!stripe->service_code[0])
        acr_span_copy(track->text, map->service_code, stripe->service_code);
}

static acr_stripe_kind kind_of(const mapped_track *one, const mapped_track *two)
{
    if (is_kind(one, ACR_STRIPE_LICENCE) || is_kind(two, ACR_STRIPE_LICENCE))
        return ACR_STRIPE_LICENCE;
    return is_kind(one, ACR_STRIPE_PAYMENT) ? ACR_STRIPE_PAYMENT : two->map.kind;
}

acr_status acr_stripe_parse(const char *track1, const char *track2, acr_stripe *stripe)
{
    if (!stripe)
        return ACR_ERR_ARG;
    memset(stripe, 0, sizeof *stripe);
    mapped_track one, two;
    if (!map_track(track1, &one) || !map_track(track2, &two))
        return ACR_ERR_ARG;
    /* Track 1 leads, as it has the name; but the fields of JIS II are less sure than those of track 2. */
    bool two_leads = is_kind(&two, ACR_STRIPE_PAYMENT) && (one.map.jis2 || !is_kind(&one, ACR_STRIPE_PAYMENT));
    const mapped_track *leading = two_leads ? &two : &one, *other = two_leads ? &one : &two;
    stripe->kind = kind_of(&one, &two);
    stripe->tracks_agree = !is_kind(leading, ACR_STRIPE_PAYMENT) || agrees_with_payment_track(other, leading);
    if (stripe->kind != ACR_STRIPE_PAYMENT)
        return ACR_OK;
    take_fields(leading, stripe);
    if (stripe->tracks_agree)
        take_fields(other, stripe);
    return ACR_OK;
}

/* Takes a field that ends at one of `ends`, or when `out` is full. Returns where the text goes on. */
static const char *take_licence_field(const char *text, const char *ends, char *out, size_t size)
{
    size_t length = acr_min_size(strcspn(text, ends), size - 1);
    acr_span_copy(text, (acr_span){.length = length}, out);
    return text + length;
}

/* AAMVA's track 1: %, state, city, name, address. A ^ ends each of the last three, unless it has its full length. */
static void take_licence_track1(const char *text, acr_licence *licence)
{
    text = take_licence_field(text + 1, "^?", licence->jurisdiction, sizeof licence->jurisdiction);
    text = take_licence_field(text, "^?", licence->city, sizeof licence->city);
    text = take_licence_field(text + (*text == '^'), "^?", licence->name, sizeof licence->name);
    take_licence_field(text + (*text == '^'), "^?", licence->address, sizeof licence->address);
}

/* AAMVA's track 2: ;, issuer, up to 13 digits of the number, =, expiry, birth date, and up to 5 more of the number. */
static void take_licence_track2(const char *text, acr_licence *licence)
{
    enum { OVERFLOW_DIGITS = 5 };
    text = take_licence_field(text + 1, "=?", licence->issuer, sizeof licence->issuer);
    text = take_licence_field(text, "=?", licence->number, sizeof licence->number - OVERFLOW_DIGITS);
    if (*text++ != '=')
        return;
    text = take_licence_field(text, "=?", licence->expiry, sizeof licence->expiry);
    text = take_licence_field(text, "=?", licence->birth_date, sizeof licence->birth_date);
    take_licence_field(text, "=?", licence->number + strlen(licence->number), OVERFLOW_DIGITS + 1);
}

acr_status acr_stripe_parse_licence(const char *track1, const char *track2, acr_licence *licence)
{
    if (!licence)
        return ACR_ERR_ARG;
    memset(licence, 0, sizeof *licence);
    mapped_track one, two;
    if (!map_track(track1, &one) || !map_track(track2, &two))
        return ACR_ERR_ARG;
    if (kind_of(&one, &two) != ACR_STRIPE_LICENCE)
        return ACR_ERR_WRONG_CARD;
    /* One track has shown what the card is, so the other need not. But a bank card's track never goes in here. */
    if (one.text[0] == '%' && !is_kind(&one, ACR_STRIPE_PAYMENT))
        take_licence_track1(one.text, licence);
    if (two.text[0] == ';' && !is_kind(&two, ACR_STRIPE_PAYMENT))
        take_licence_track2(two.text, licence);
    return ACR_OK;
}
