/* Two channels into one stereo stream. */
#ifndef ACR_DSP_STEREO_H
#define ACR_DSP_STEREO_H

#include <stddef.h>

/* Compilers turn the inner loop, whose length is fixed, into SIMD. */
static inline void acr_stereo_join(const float *restrict left, const float *restrict right, float gain, size_t frames,
                                   float *restrict stereo)
{
    size_t done = 0;
    for (; done + 4 <= frames; done += 4) {
        for (size_t i = 0; i < 4; i++) {
            stereo[2 * (done + i)] = left[done + i] * gain;
            stereo[2 * (done + i) + 1] = right[done + i] * gain;
        }
    }
    for (; done < frames; done++) {
        stereo[2 * done] = left[done] * gain;
        stereo[2 * done + 1] = right[done] * gain;
    }
}

#endif
