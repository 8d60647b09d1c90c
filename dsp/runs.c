#include "dsp/runs.h"

#include <math.h>

#include "dsp/line.h"
#include "dsp/simd.h"

enum {
    LEAST_LEAD = 6,   /* short runs before a frame: three ones */
    IDLE_LEAD = 22,   /* more than the stop bits between two bytes usually make */
    LEAD_MEMORY = 16, /* runs of each level that the half bit is averaged over */
    BYTE_HALVES = 2 * ACR_LINE_WORD_BITS,
    CERTAIN_HALVES = 8, /* a pause can look like the first few bits of a byte, but not like this many */
    STOP_BIT = 1 << (ACR_LINE_WORD_BITS - 1)
};

/* These are in half bits. */
#define LEAD_TOLERANCE 0.45F
#define MOST_SKEW 0.7F /* between low and high short runs */
#define SHORTEST_RUN 0.3F
#define LONGEST_EXCESS 1.3F /* of a long run over the boundary */
#define PAUSE_STRETCH 0.3F  /* by which the first run after a pause may come out longer */
#define LEAST_VARIANCE 0.004F

#define FIRST_VARIANCE 0.01F
#define BYTE_PACE 0.25F /* how much one byte teaches */

/* These three are times the usual step. */
#define LOUDER_SIGNAL 3.0F /* a new signal has begun */
#define WEAK_STEP 0.45F    /* the line may be coming out of a pause */
#define FAINT_STEP 0.2F    /* it is the noise within a pause */

#define SURE_ODDS 20.0F /* as a natural logarithm; smaller doubts count as none */

void acr_run_reader_init(acr_run_reader *reader, float least_half, float most_half)
{
    *reader = (acr_run_reader){.least_half = least_half, .most_half = most_half};
}

bool acr_run_reader_has_lead(const acr_run_reader *reader, unsigned count)
{
    float half = acr_run_reader_half(reader);
    return reader->lead >= count && half >= reader->least_half && half <= reader->most_half;
}

/* A run of this level is long if it lasts longer than this. Each level has its own, as the two may differ. */
static float boundary(const acr_run_reader *reader, bool high)
{
    return reader->half[high] + acr_run_reader_half(reader) / 2;
}

static void note_step(acr_run_reader *reader, acr_run run, bool is_short)
{
    float step = reader->short_step;
    if (is_short && step > 0) {
        reader->steps.count++;
        reader->steps.sum += step;
        reader->steps.squares += step * step;
    }
    reader->short_step = is_short ? run.step : 0;
}

/* A run that does not fit the ones before it is the first of a new lead. */
static void learn_from_lead(acr_run_reader *reader, acr_run run)
{
    float other = reader->half[!run.high];
    bool fits = reader->lead < 2
                    ? fabsf(run.length - other) < MOST_SKEW * (run.length + other) / 2
                    : fabsf(run.length - reader->half[run.high]) < LEAD_TOLERANCE * acr_run_reader_half(reader);
    if (!fits || reader->lead == 0) {
        reader->lead = 0;
        reader->steps = (acr_steps){0};
        reader->short_step = 0;
        reader->variance = FIRST_VARIANCE;
    }
    unsigned of_this_level = reader->lead++ / 2 + 1;
    float pace = 1 / (float)(of_this_level < LEAD_MEMORY ? of_this_level : LEAD_MEMORY);
    reader->half[run.high] += pace * (run.length - reader->half[run.high]);
    reader->usual_step += pace * (run.step - reader->usual_step);
    note_step(reader, run, true);
}

static void open_byte(acr_run_reader *reader, bool high, bool after_pause)
{
    reader->in_byte = true;
    reader->inverted = !high;
    reader->open =
        (acr_run_byte){.after_idle = reader->lead >= IDLE_LEAD, .after_pause = after_pause, .least_margin = 1};
    reader->steps = (acr_steps){0};
    reader->short_step = 0;
}

/* The run that ends in the middle of a start bit is long, or longer still after a pause. Within a frame, any such run
 * opens a byte. If it was only a pause, the ones after it read as zeros until the true start bit breaks the line code.
 */
static void await_byte(acr_run_reader *reader, acr_run run)
{
    float excess = run.length - boundary(reader, run.high);
    bool is_long = excess > 0, is_pause = excess > LONGEST_EXCESS * acr_run_reader_half(reader);
    if (reader->in_frame) {
        if (is_long && run.high != reader->inverted && run.step > FAINT_STEP * reader->usual_step)
            open_byte(reader, run.high, is_pause || run.step < WEAK_STEP * reader->usual_step);
    } else if (!is_long || !acr_run_reader_has_lead(reader, LEAST_LEAD)) {
        learn_from_lead(reader, run);
    } else if (!is_pause) {
        open_byte(reader, run.high, false);
    } else if (reader->after_lead_pause) {
        reader->lead = 0; /* two in a row are some slower signal */
    }
    reader->after_lead_pause = is_pause;
}

bool acr_run_reader_break(acr_run_reader *reader)
{
    const acr_run_byte *byte = &reader->open;
    reader->in_byte = false;
    if (byte->bits == 0)
        return false;
    reader->lead = 0;
    reader->done = *byte;
    reader->done.soft = (acr_soft_byte){.value = (uint8_t)byte->bits, .doubt = 1, .broken = true};
    return reader->in_frame && byte->halves >= CERTAIN_HALVES &&
           byte->step_sum > WEAK_STEP * reader->usual_step * byte->edges;
}

/* A byte holds 9 half bits at the level that its start bit begins with, and 11 at the other. */
static void learn_from_byte(acr_run_reader *reader, const acr_run_byte *byte)
{
    for (size_t high = 0; high < 2; high++) {
        float halves = high != reader->inverted ? ACR_LINE_WORD_BITS - 1 : ACR_LINE_WORD_BITS + 1;
        reader->half[high] += BYTE_PACE * (byte->lengths[high] / halves - reader->half[high]);
    }
    reader->usual_step += BYTE_PACE * (byte->step_sum / byte->edges - reader->usual_step);
    reader->variance += BYTE_PACE * (byte->misfit / byte->edges - reader->variance);
    reader->lead = LEAST_LEAD; /* a frame may follow after one stop bit */
}

/* The doubt is the odds that the run nearest to the boundary belongs on its other side. */
static bool close_byte(acr_run_reader *reader)
{
    const acr_run_byte *byte = &reader->open;
    if (!(byte->bits & STOP_BIT) || __builtin_parity(byte->bits & (STOP_BIT - 1)))
        return acr_run_reader_break(reader);
    reader->in_byte = false;
    learn_from_byte(reader, byte);
    float odds = byte->least_margin / acr_greater(reader->variance, LEAST_VARIANCE);
    reader->done = *byte;
    reader->done.soft = (acr_soft_byte){.value = (uint8_t)byte->bits, .doubt = odds < SURE_ODDS ? expf(-odds) : 0};
    return true;
}

/* Every bit has an edge in its middle, so a long run can only go from the middle of one bit to that of the next. */
static bool extend_byte(acr_run_reader *reader, acr_run run)
{
    acr_run_byte *byte = &reader->open;
    float half = acr_run_reader_half(reader);
    float excess = (run.length - boundary(reader, run.high)) / half;
    bool is_long = excess > (byte->after_pause && byte->halves == 0 ? PAUSE_STRETCH : 0);
    if (is_long ? byte->halves % 2 || excess > LONGEST_EXCESS : run.length < SHORTEST_RUN * half) {
        bool was_byte = acr_run_reader_break(reader);
        await_byte(reader, run);
        return was_byte;
    }
    float margin = fabsf(excess);
    byte->least_margin = acr_lesser(byte->least_margin, margin);
    byte->misfit += (margin - 0.5F) * (margin - 0.5F);
    byte->lengths[run.high] += run.length;
    byte->edges++;
    byte->step_sum += run.step;
    note_step(reader, run, !is_long);
    byte->halves += is_long ? 2 : 1;
    if (byte->halves % 2 == 0 && run.high == reader->inverted)
        byte->bits |= 1U << (byte->halves / 2 - 1);
    return byte->halves == BYTE_HALVES && close_byte(reader);
}

bool acr_run_reader_take(acr_run_reader *reader, acr_run run)
{
    if (!reader->in_frame && run.step > LOUDER_SIGNAL * reader->usual_step) {
        reader->in_byte = false;
        reader->lead = 0;
    }
    if (reader->in_byte)
        return extend_byte(reader, run);
    await_byte(reader, run);
    return false;
}
