/* From the sound card's rate to the grid of one bit rate, through a polyphase low-pass filter. */
#ifndef ACR_DSP_RESAMPLER_H
#define ACR_DSP_RESAMPLER_H

#include <acrkit/base.h>

enum { ACR_RESAMPLER_TABLE = 1280, ACR_RESAMPLER_MAX_HISTORY = 160 };

typedef struct acr_resampler {
    double samples_a_point;
    size_t taps;
    uint32_t phases;
    size_t history;   /* how far before a block it reads */
    int64_t step;     /* samples to a cell, in 32.32 fixed point */
    int64_t position; /* of the next cell's first tap, from the start of the history */
    _Alignas(16) float table[ACR_RESAMPLER_TABLE];
} acr_resampler;

void acr_resampler_init(acr_resampler *resampler, uint32_t sample_rate, double bit_rate);

/* Reads a block, and the history before it. Writes whole cells, and returns the number of points. */
size_t acr_resampler_run(acr_resampler *resampler, const float *block, size_t count, float *out);

/* The sample on which a grid point lies; both count from the first. */
static inline double acr_resampler_sample_at(const acr_resampler *resampler, double point)
{
    return point * resampler->samples_a_point;
}

/* A sinc under a Hamming window. Its unit of time is the tap. */
typedef struct acr_low_pass {
    double cutoff, width, centre;
} acr_low_pass;

/* Writes its taps `stride` apart, scaled to a gain of 1. */
void acr_low_pass_make(acr_low_pass design, size_t taps, size_t stride, float *filter);

#endif
