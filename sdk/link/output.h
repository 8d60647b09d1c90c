/* What we play. It runs on the app's audio thread, so it never allocates, locks or waits. */
#ifndef ACR_LINK_OUTPUT_H
#define ACR_LINK_OUTPUT_H

#include <stdatomic.h>

#include <acrkit/link.h>

#include "dsp/modulator.h"
#include "dsp/wake.h"

enum { ACR_AUDIO_CHUNK = 128 };

enum acr_order_state { ACR_ORDER_NONE, ACR_ORDER_POSTED, ACR_ORDER_PLAYING };

typedef struct acr_output {
    /* The thread that holds the link fills the order while the state is NONE. The audio thread owns it while PLAYING.
     */
    atomic_int state;
    struct {
        uint32_t tone_hz; /* 0 for a frame */
        unsigned lead_bits;
        size_t length;
        uint8_t frame[ACR_MAX_FRAME];
    } order;

    _Atomic uint64_t played_ms; /* the link's clock when the latest order finished */
    atomic_int carrier;         /* the bit rate to play at, once no order is playing */
    atomic_uint last_sent;      /* acr_frame_mark() of the latest frame */
    atomic_bool invert, swap;

    /* In samples. Until a reader has been heard, the jack may hold earbuds, so the carrier stops at `carrier_until`. */
    _Atomic uint64_t rendered, sounded, carrier_until;

    /* The audio thread's alone. */
    acr_bit_rate bit_rate;
    unsigned audio_changes;
    acr_modulator modulator;
    acr_wake_tone tone;
} acr_output;

/* Lets the carrier sound for `ms` from now, though no reader has been heard. From any thread. */
void acr_output_allow_carrier(acr_reader *reader, uint32_t ms);

/* How long the output has not been silent for, since the handle was opened. */
uint64_t acr_output_sounded_ms(const acr_reader *reader);

#endif
