/* The fixed-size field in which a reader sends a track: where the track ends in it, and what it says. */
#ifndef ACR_READER_TRACK_FIELD_H
#define ACR_READER_TRACK_FIELD_H

#include <acrkit/track.h>

#include "sdk/reader/swipes/swipe_layout.h"

/* How a field holds the characters of an ISO track. JIS II is always 7 bits a character. */
typedef enum acr_track_coding {
    ACR_TRACK_IN_ASCII,       /* DUKPT tracks and masked copies */
    ACR_TRACK_IN_STRIPE_CODES /* the AES block */
} acr_track_coding;

/* In each call, `field` has the layout's capacity. */
bool acr_track_field_is_jis2(const acr_track_layout *layout, const uint8_t *field);

/* Copies the track to `text`, which must be zeros, and returns its length. A track ends with its end sentinel. One
 * that has none ends where its characters give way to zeros, and at the latest after `stated_length` of them. */
size_t acr_track_field_text(const acr_track_layout *layout, const uint8_t *field, acr_track_coding coding,
                            size_t stated_length, char text[ACR_TRACK_SIZE]);

/* Whether a field of ASCII holds a track, and not the random bytes that a wrong key makes of one. */
bool acr_track_field_looks_right(const acr_track_layout *layout, const uint8_t *field);

#endif
