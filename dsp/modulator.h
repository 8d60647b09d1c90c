/* Bytes to samples. Between sends it plays the idle carrier. No allocation; any block size gives the same samples. */
#ifndef ACR_DSP_MODULATOR_H
#define ACR_DSP_MODULATOR_H

#include <acrkit/signal.h>

typedef struct acr_modulator {
    uint32_t phase, step; /* the place within the current bit, and its growth with each sample; 2^32 is a bit */
    unsigned stop_bits;   /* may be changed between sends */
    const uint8_t *bytes;
    size_t bytes_left;
    unsigned lead_left;
    unsigned bit_in_byte;
    unsigned window; /* the previous, current and next bit: a run's shape depends on its neighbours */
    unsigned queued; /* which of those three belong to a send */
} acr_modulator;

/* ACR_ERR_ARG for an unknown bit rate; ACR_ERR_SAMPLE_RATE if it does not fit. */
acr_status acr_modulator_init(acr_modulator *modulator, uint32_t sample_rate, acr_bit_rate bit_rate);

/* Changes the rate from the next sample on. `bits_a_sample` must be under 1. */
void acr_modulator_set_speed(acr_modulator *modulator, double bits_a_sample);

/* Queues `lead_bits` ones and then the bytes, which must stay unchanged while the modulator is busy.
 * What was left of an earlier send is dropped. */
void acr_modulator_send(acr_modulator *modulator, const uint8_t *bytes, size_t length, unsigned lead_bits);

/* True until the last byte's stop bits have been rendered. */
bool acr_modulator_busy(const acr_modulator *modulator);

/* Writes `count` samples of amplitude 1. */
void acr_modulator_render(acr_modulator *modulator, float *out, size_t count);

#endif
