#include "dsp/modulator.h"

#include <math.h>
#include <string.h>

#include "dsp/line.h"
#include "dsp/simd.h"

enum { NEXT = 1, CURRENT = 2, PREVIOUS = 4, WINDOW = 7 };
enum { GROUP = 4 }; /* samples of idle made at once */

#define WHOLE_BIT 0x1p32F

acr_status acr_modulator_init(acr_modulator *modulator, uint32_t sample_rate, acr_bit_rate bit_rate)
{
    *modulator = (acr_modulator){.window = WINDOW, .stop_bits = acr_line_stop_bits(bit_rate)};
    if (acr_bit_rate_hz(bit_rate) == 0)
        return ACR_ERR_ARG;
    if (!acr_bit_rate_fits(bit_rate, sample_rate))
        return ACR_ERR_SAMPLE_RATE;
    acr_modulator_set_speed(modulator, acr_bit_rate_hz(bit_rate) / sample_rate);
    return ACR_OK;
}

void acr_modulator_set_speed(acr_modulator *modulator, double bits_a_sample)
{
    modulator->step = (uint32_t)ceil(bits_a_sample * WHOLE_BIT);
}

void acr_modulator_send(acr_modulator *modulator, const uint8_t *bytes, size_t length, unsigned lead_bits)
{
    modulator->bytes = bytes;
    modulator->bytes_left = length;
    modulator->lead_left = lead_bits;
    modulator->bit_in_byte = 0;
}

static bool has_bits(const acr_modulator *modulator)
{
    return modulator->lead_left > 0 || modulator->bytes_left > 0;
}

bool acr_modulator_busy(const acr_modulator *modulator)
{
    return has_bits(modulator) || (modulator->queued & (CURRENT | NEXT));
}

static unsigned take_bit(acr_modulator *modulator)
{
    if (modulator->lead_left > 0) {
        modulator->lead_left--;
        return 1;
    }
    if (modulator->bytes_left == 0)
        return 1;
    unsigned index = modulator->bit_in_byte++;
    unsigned bit = index < ACR_LINE_WORD_BITS ? acr_line_word(*modulator->bytes) >> index & 1 : 1;
    if (modulator->bit_in_byte >= ACR_LINE_WORD_BITS + modulator->stop_bits) {
        modulator->bit_in_byte = 0;
        modulator->bytes++;
        modulator->bytes_left--;
    }
    return bit;
}

/* sin(pi x) from x (1 - |x|), for x in -1..1, to about 1e-4 and never over 1. */
static inline float sine_of_arch(float arch)
{
    float size = fabsf(arch);
    return arch * (3.1415F + size * (3.1456F + size * 1.15356F));
}

static float half_sine(float x)
{
    return sine_of_arch(x * (1 - x));
}

/* A one is low and then high. Where two bits differ, their touching halves make one long run. */
static float shape(unsigned window, float phase)
{
    bool one = window & CURRENT;
    float sign = one ? 1.0F : -1.0F;
    if (phase < 0.5F)
        return -sign * half_sine(one == !!(window & PREVIOUS) ? 2 * phase : phase + 0.5F);
    return sign * half_sine(one == !!(window & NEXT) ? 2 * phase - 1 : phase - 0.5F);
}

static bool is_idle(const acr_modulator *modulator)
{
    return modulator->window == WINDOW && modulator->queued == 0 && !has_bits(modulator);
}

/* Idle is a plain sine, and plays nearly all the time. Compilers turn the inner loop into SIMD. */
ACR_HOT static void render_idle(uint32_t phase, uint32_t step, float *out, size_t groups)
{
    uint32_t phases[GROUP] = {phase, phase + step, phase + 2 * step, phase + 3 * step};
    for (; groups > 0; groups--, out += GROUP) {
        for (size_t i = 0; i < GROUP; i++) {
            float x = (float)(int32_t)phases[i] * (-2 / WHOLE_BIT);
            out[i] = sine_of_arch(x * (1 - fabsf(x)));
            phases[i] += GROUP * step;
        }
    }
}

/* The last few samples go through the same code as the others, so that the block size cannot change their rounding. */
static void play_idle(acr_modulator *modulator, float *out, size_t count)
{
    size_t rest = count % GROUP, whole = count - rest;
    render_idle(modulator->phase, modulator->step, out, whole / GROUP);
    if (rest > 0) {
        float last[GROUP];
        render_idle(modulator->phase + (uint32_t)whole * modulator->step, modulator->step, last, 1);
        memcpy(out + whole, last, rest * sizeof *out);
    }
    modulator->phase += (uint32_t)count * modulator->step;
}

void acr_modulator_render(acr_modulator *modulator, float *out, size_t count)
{
    size_t done = 0;
    for (; done < count && !is_idle(modulator); done++) {
        out[done] = shape(modulator->window, (float)modulator->phase / WHOLE_BIT);
        modulator->phase += modulator->step;
        if (modulator->phase < modulator->step) { /* it has wrapped round into the next bit */
            modulator->queued = (modulator->queued << 1 | has_bits(modulator)) & WINDOW;
            modulator->window = (modulator->window << 1 | take_bit(modulator)) & WINDOW;
        }
    }
    if (done < count)
        play_idle(modulator, out + done, count - done);
}
