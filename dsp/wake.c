#include "dsp/wake.h"

#include <math.h>
#include <string.h>

#include "dsp/line.h"

enum { MIN_WAKE_SAMPLE_RATE = 40000, WINDOWS_A_SECOND = 500 };

static const uint32_t pitches[ACR_WAKE_PITCHES] = {ACR_WAKE_HZ, ACR_OLDER_WAKE_HZ};

#define MIN_AMPLITUDE 0.035F
#define MIN_SHARE_OF_ENERGY 0.5F

bool acr_wake_fits(uint32_t sample_rate)
{
    return sample_rate >= MIN_WAKE_SAMPLE_RATE && sample_rate <= ACR_MAX_SAMPLE_RATE;
}

void acr_wake_tone_start(acr_wake_tone *tone, uint32_t sample_rate)
{
    *tone = (acr_wake_tone){.sample_rate = sample_rate,
                            .length = (uint32_t)((uint64_t)sample_rate * ACR_WAKE_MS / 1000),
                            .hz = ACR_WAKE_HZ};
}

bool acr_wake_tone_busy(const acr_wake_tone *tone)
{
    return tone->played < tone->length;
}

static float next_sample(acr_wake_tone *tone)
{
    uint64_t phase = (uint64_t)tone->played++ * tone->hz % tone->sample_rate;
    return sinf((float)(2 * ACR_PI) * (float)phase / (float)tone->sample_rate);
}

void acr_wake_tone_render(acr_wake_tone *tone, float *out, size_t count)
{
    size_t done = 0;
    for (; done < count && acr_wake_tone_busy(tone); done++)
        out[done] = next_sample(tone);
    memset(out + done, 0, (count - done) * sizeof *out);
}

void acr_wake_detector_init(acr_wake_detector *detector, uint32_t sample_rate)
{
    *detector = (acr_wake_detector){0};
    if (!acr_wake_fits(sample_rate))
        return;
    detector->window = sample_rate / WINDOWS_A_SECOND;
    for (size_t i = 0; i < ACR_WAKE_PITCHES; i++)
        detector->pitch[i].coefficient = (float)(2 * cos(2 * ACR_PI * pitches[i] / sample_rate));
}

/* The harmonics of a data carrier can be as loud as a weak tone, but never hold most of the energy. */
static void judge_window(acr_wake_detector *detector)
{
    float length = (float)detector->window;
    float least = fmaxf(MIN_AMPLITUDE * MIN_AMPLITUDE / 2, MIN_SHARE_OF_ENERGY * detector->energy / length);
    detector->heard = false;
    for (size_t i = 0; i < ACR_WAKE_PITCHES; i++) {
        float a = detector->pitch[i].last;
        float b = detector->pitch[i].before_last;
        float power = 2 * (a * a + b * b - detector->pitch[i].coefficient * a * b) / (length * length);
        if (power >= least) {
            detector->heard = true;
            detector->heard_hz = pitches[i];
        }
        detector->pitch[i].last = detector->pitch[i].before_last = 0;
    }
    detector->energy = 0;
    detector->filled = 0;
}

/* Goertzel's filter at each pitch, over windows of 2 ms. */
bool acr_wake_detector_feed(acr_wake_detector *detector, const float *samples, size_t count)
{
    for (size_t n = 0; n < count && detector->window > 0; n++) {
        for (size_t i = 0; i < ACR_WAKE_PITCHES; i++) {
            float last = detector->pitch[i].last;
            detector->pitch[i].last =
                samples[n] - detector->pitch[i].before_last + detector->pitch[i].coefficient * last;
            detector->pitch[i].before_last = last;
        }
        detector->energy += samples[n] * samples[n];
        if (++detector->filled == detector->window)
            judge_window(detector);
    }
    return detector->heard;
}
