/* Soft bytes to frames, good and damaged, for one lane of the receiver. */
#ifndef ACR_LINK_DEFRAMER_H
#define ACR_LINK_DEFRAMER_H

#include <acrkit/decoder.h>

#include "dsp/lane.h"
#include "sdk/frames/doubt.h"

typedef struct acr_deframer {
    acr_frame_handler handler;
    void *context;
    acr_bit_rate bit_rate;
    acr_sender last_sender;
    acr_rhythm rhythm;
    uint64_t shadow_length; /* in samples: how long the rest of a damaged frame may go on */
    uint64_t shadow_end;
    uint64_t good_end; /* of the last good frame */
    bool after_idle;
    acr_heard latest;
    float ebn0; /* from while there was still a signal */
    size_t length;
    uint8_t bytes[ACR_MAX_FRAME];
    acr_soft_byte soft[ACR_MAX_FRAME];
    uint32_t starts[ACR_MAX_FRAME]; /* the low bits of each byte's first sample */
} acr_deframer;

/* Returns the listener to give to the lane. */
acr_listener acr_deframer_init(acr_deframer *deframer, uint32_t sample_rate, acr_bit_rate bit_rate,
                               acr_frame_handler handler, void *context);

bool acr_deframer_in_frame(const acr_deframer *deframer);

#endif
