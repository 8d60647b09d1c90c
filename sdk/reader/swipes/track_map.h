/* Recognising a track's layout, and finding where its fields are. Nothing is copied, so nothing needs wiping. */
#ifndef ACR_READER_TRACK_MAP_H
#define ACR_READER_TRACK_MAP_H

#include <acrkit/stripe.h>

enum { ACR_SHORTEST_PAN = 12, ACR_HIDDEN = '*' };

/* A stretch of a track's text. A field that the track lacks has length 0. */
typedef struct acr_span {
    size_t at, length;
} acr_span;

typedef struct acr_track_map {
    acr_stripe_kind kind;
    bool jis2;
    acr_span issuer; /* what names the issuer and not the holder: a licence's state or IIN, or the marks of JIS II */
    acr_span pan, name, expiry, service_code, discretionary; /* of a payment card; `pan` may hold blanks */
} acr_track_map;

static inline size_t acr_span_end(acr_span span)
{
    return span.at + span.length;
}

/* Whether `text` is not NULL, and no longer than a track can be. The other calls need such text. */
bool acr_is_track(const char *text);

void acr_track_map_find(const char *text, acr_track_map *map);

/* These three skip the blanks with which some issuers group a number. */
size_t acr_span_count_digits(const char *text, acr_span number);
bool acr_span_luhn_ok(const char *text, acr_span number);
void acr_span_copy_digits(const char *text, acr_span number, char *out);

/* Copies a field without the blanks around it. `out`, here and above, must be zeros and have room. */
void acr_span_copy(const char *text, acr_span field, char *out);

#endif
