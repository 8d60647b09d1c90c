/* Taking a swipe frame apart, as far as that needs no key. */
#ifndef ACR_READER_SWIPE_FRAME_H
#define ACR_READER_SWIPE_FRAME_H

#include <acrkit/swipe.h>

#include "sdk/reader/swipes/swipe_layout.h"

/* One track as it stands in the frame. */
typedef struct acr_sent_track {
    const acr_track_layout *layout;
    const uint8_t *encrypted; /* NULL if the reader left it out. AES: the block of both tracks. DUKPT: a MAC follows */
    uint8_t length;           /* in characters, as the reader says in the clear; 0 if it did not read the track */
    acr_track *track;         /* where its result goes */
} acr_sent_track;

/* Fills `swipe` with all that needs no key, and `sent` with pointers into `frame` and `swipe`.
 * Returns as acr_swipe_parse(). */
acr_status acr_swipe_frame_split(const uint8_t *frame, size_t length, acr_sent_track sent[ACR_TRACKS],
                                 acr_swipe *swipe);

#endif
