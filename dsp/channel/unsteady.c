#include "dsp/channel/unsteady.h"

#include <math.h>

#include "dsp/channel/channel.h"
#include "dsp/line.h"

/* The modulator takes its bits two ahead of the one that it plays. */
enum { STOP_BITS_BEFORE_PAUSE = 3, PAUSE_AT_BIT = ACR_LINE_WORD_BITS + STOP_BITS_BEFORE_PAUSE + 1, LAST_QUARTER = 3 };

#define MOST_STEP 0.9 /* bits a sample */

void acr_unsteady_init(acr_unsteady *sender, uint32_t sample_rate, const acr_unsteady_options *options)
{
    *sender = (acr_unsteady){.random = options->seed,
                             .step = options->rate_hz / sample_rate,
                             .jitter = options->jitter,
                             .pause = (size_t)(options->pause_ms * sample_rate / 1000),
                             .quarter = LAST_QUARTER};
}

/* A pause begins at the top of a one's high half, so that the line stays high as an untouched pin would. */
static void follow_phase(acr_unsteady *sender, acr_modulator *modulator)
{
    unsigned quarter = modulator->phase >> 30;
    if (quarter / 2 != sender->quarter / 2)
        acr_modulator_set_speed(
            modulator,
            fmin(sender->step / (1 + sender->jitter * (2 * acr_channel_random(&sender->random) - 1)), MOST_STEP));
    bool is_between_bytes = modulator->bit_in_byte == PAUSE_AT_BIT && modulator->bytes_left > 1;
    if (is_between_bytes && quarter == LAST_QUARTER && sender->quarter != LAST_QUARTER)
        sender->pause_left = sender->pause;
    sender->quarter = quarter;
}

void acr_unsteady_render(acr_unsteady *sender, acr_modulator *modulator, float *out, size_t count)
{
    if (sender->jitter == 0 && sender->pause == 0) {
        acr_modulator_set_speed(modulator, sender->step);
        acr_modulator_render(modulator, out, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        follow_phase(sender, modulator);
        if (sender->pause_left > 0) {
            sender->pause_left--;
            out[i] = 1;
        } else {
            acr_modulator_render(modulator, out + i, 1);
        }
    }
}
