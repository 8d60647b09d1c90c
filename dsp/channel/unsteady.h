/* A sender that times its bits in software, at any rate. It drives a modulator, and spoils its timing with errors that
 * add up and with pauses between bytes. It is seeded, and any block size gives the same samples. */
#ifndef ACR_DSP_UNSTEADY_H
#define ACR_DSP_UNSTEADY_H

#include "dsp/modulator.h"

typedef struct acr_unsteady_options {
    uint64_t seed;
    double rate_hz;  /* bits a second, on average */
    double jitter;   /* each half bit is longer or shorter by up to this share, and no later one makes up for it */
    double pause_ms; /* the line is held still for this long after each byte's third stop bit */
} acr_unsteady_options;

typedef struct acr_unsteady {
    uint64_t random;
    double step; /* bits a sample, on average */
    double jitter;
    size_t pause, pause_left; /* samples */
    unsigned quarter;         /* of the current bit, 0 to 3 */
} acr_unsteady;

void acr_unsteady_init(acr_unsteady *sender, uint32_t sample_rate, const acr_unsteady_options *options);

/* Use this in place of acr_modulator_render(). */
void acr_unsteady_render(acr_unsteady *sender, acr_modulator *modulator, float *out, size_t count);

#endif
