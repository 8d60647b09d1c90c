/* The tone that wakes a reader: making it, and hearing it. */
#ifndef ACR_DSP_WAKE_H
#define ACR_DSP_WAKE_H

#include <acrkit/signal.h>

enum { ACR_WAKE_HZ = 18541, ACR_OLDER_WAKE_HZ = 20046, ACR_WAKE_MS = 1000 };

bool acr_wake_fits(uint32_t sample_rate);

typedef struct acr_wake_tone {
    uint32_t sample_rate;
    uint32_t played; /* samples */
    uint32_t length;
    uint32_t hz; /* ACR_WAKE_HZ, unless it is changed after the start */
} acr_wake_tone;

/* A zeroed tone is silent. Starting it plays ACR_WAKE_MS at amplitude 1, and then silence. */
void acr_wake_tone_start(acr_wake_tone *tone, uint32_t sample_rate);
bool acr_wake_tone_busy(const acr_wake_tone *tone);
void acr_wake_tone_render(acr_wake_tone *tone, float *out, size_t count);

enum { ACR_WAKE_PITCHES = 2 };

typedef struct acr_wake_detector {
    struct {
        float coefficient, last, before_last;
    } pitch[ACR_WAKE_PITCHES];
    float energy;
    uint32_t window, filled;
    bool heard;
    uint32_t heard_hz; /* the pitch of the last tone that was heard */
} acr_wake_detector;

void acr_wake_detector_init(acr_wake_detector *detector, uint32_t sample_rate);

/* Returns whether a wake tone (ours, or the older 20046 Hz; 0.05 of full scale or more) is sounding at the end of
 * these samples, to within 5 ms. A data carrier at either rate is not one. */
bool acr_wake_detector_feed(acr_wake_detector *detector, const float *samples, size_t count);

#endif
