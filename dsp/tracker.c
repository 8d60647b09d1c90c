#include "dsp/tracker.h"

#include <math.h>
#include <string.h>

#include "dsp/resampler.h"
#include "dsp/simd.h"

enum {
    FRACTION_BITS = 20,
    TAPS_BEHIND = ACR_INTERPOLATOR_TAPS / 2 - 1,
    DECIDED_CELL = 2,
    KEPT_CELLS = ACR_EQUALISER_CELLS - 1,
    MOST_STRETCH = 2,    /* points by which a slow clock and a nudge can put off a stride's last cell */
    LEARNING_BITS = 320, /* after these the equaliser has converged, and needs only every fourth stride */
    ALL_ONES = (1 << ACR_STRIDE) - 1,
    LONG_RUN = 0xFFF /* so many ones in a row are idle, which teaches an equaliser nothing */
};

#define ONE ((float)(1 << FRACTION_BITS))
#define RADIANS_A_POINT (2 * (float)ACR_PI / ACR_CELL)
#define MOST_CLOCK_ERROR 0.08F
#define QUICK_PACE (1.0F / 18) /* for the gain, and for noticing that the signal has gone */
#define LOST_TROUBLE 0.47F     /* noise alone gives 0.57, and the weakest usable signal 0.15 */
#define ENOUGH_EVIDENCE 19.0F  /* four clean bytes, or eight at the edge of hearing */
#define CONTRADICTION 9.0F     /* if a bit this sure differs from the sync pattern, the byte is another one */
#define LEAST_NOISE 0.05F      /* it limits how sure a bit can be, since a click can flip any bit */

/* How much each loop learns from one bit. All start quick, as a running average does, and settle at a floor. */
typedef struct pace {
    float phase, clock, leak, weights, noise;
} pace;

static pace pace_after(uint32_t bits)
{
    float share = 1 / ((float)bits + 28);
    float timing = acr_greater(share, 1.0F / 64);
    return (pace){.phase = 4 * timing / RADIANS_A_POINT,
                  .clock = 6 * timing * timing / RADIANS_A_POINT,
                  .leak = acr_greater(share, 1.0F / 256),
                  .weights = acr_greater(18 / ((float)bits + 100), 0.025F) / ACR_EQUALISER_CELLS,
                  .noise = acr_greater(1 / ((float)bits + 8), 1.0F / 128)};
}

/* These two are the cell of a one, and the same a quarter of a bit earlier. */
static f4 in_phase(void)
{
    return f4_of(-1, -1, 1, 1);
}

static f4 quadrature(void)
{
    return f4_of(-1, 1, 1, -1);
}

void acr_interpolator_init(acr_interpolator *interpolator)
{
    for (size_t phase = 0; phase < ACR_INTERPOLATOR_PHASES; phase++) {
        acr_low_pass design = {0.5, ACR_INTERPOLATOR_TAPS,
                               TAPS_BEHIND + ((double)phase + 0.5) / ACR_INTERPOLATOR_PHASES};
        for (size_t lane = 0; lane < ACR_CELL; lane++)
            acr_low_pass_make(design, ACR_INTERPOLATOR_TAPS, ACR_CELL, interpolator->taps[phase] + lane);
    }
}

static inline f4 interpolate(const acr_interpolator *interpolator, const float *points, uint32_t position)
{
    size_t phase = position / ((1 << FRACTION_BITS) / ACR_INTERPOLATOR_PHASES) % ACR_INTERPOLATOR_PHASES;
    points += (position >> FRACTION_BITS) - TAPS_BEHIND;
    f4 halves[2];
#pragma GCC unroll 6
    for (size_t i = 0; i < ACR_INTERPOLATOR_TAPS; i++) {
        f4 product = f4_mul(f4_load(points + i), f4_load(interpolator->taps[phase] + ACR_CELL * i));
        halves[i % 2] = i < 2 ? product : f4_add(halves[i % 2], product);
    }
    return f4_add(halves[0], halves[1]);
}

static inline f4 tone(float in_phase_part, float quadrature_part)
{
    return f4_add(f4_scale(in_phase(), in_phase_part), f4_scale(quadrature(), quadrature_part));
}

/* A small turn of the tone, by Taylor's series. */
static inline acr_phasor turn_by(float points)
{
    float angle = points * RADIANS_A_POINT;
    float square = angle * angle;
    return (acr_phasor){1 - square * (0.5F - square * (1.0F / 24)),
                        angle * (1 - square * (1.0F / 6 - square * (1.0F / 120)))};
}

static inline f4 turned(f4 cell, acr_phasor turn)
{
    return f4_add(f4_scale(cell, turn.re), f4_scale(f4_rotate(cell), turn.im));
}

/* The phone's carrier runs at the nominal rate, while the cells follow the sender's clock. So from one cell to the next
 * its phase turns by the difference between the two. */
static inline void read_cells(acr_tracker *tracker, const acr_interpolator *interpolator, const float *points,
                              f4 *cells, size_t count)
{
    float advance = tracker->bit_length + tracker->nudge;
    acr_phasor turn = turn_by(advance - ACR_CELL);
    f4 leak = f4_load(tracker->leak);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        cells[i] = f4_scale(f4_sub(interpolate(interpolator, points, tracker->position), leak), tracker->gain);
        tracker->position += (uint32_t)(int32_t)(advance * ONE);
        leak = turned(leak, turn);
    }
    f4_store(tracker->leak, leak);
}

static void prepare(acr_tracker *tracker, const acr_interpolator *interpolator, const float *points,
                    const acr_sync *sync)
{
    *tracker = (acr_tracker){.position = (uint32_t)((sync->position - DECIDED_CELL * sync->bit_length) * ONE),
                             .bit_length = sync->bit_length,
                             .mean_bit_length = sync->bit_length,
                             .gain = 1 / sync->amplitude,
                             .power = 2 * ACR_CELL,
                             .noise = 0.1F,
                             .trouble = 0.2F};
    acr_phasor back = turn_by(DECIDED_CELL * (ACR_CELL - sync->bit_length));
    f4_store(tracker->leak, turned(tone(sync->leak.re, sync->leak.im), back));
    f4_store(tracker->weights[DECIDED_CELL], f4_scale(in_phase(), 1.0F / ACR_CELL));
    f4 cells[KEPT_CELLS];
    read_cells(tracker, interpolator, points, cells, KEPT_CELLS);
    memcpy(tracker->cells, cells, sizeof cells);
}

/* From here on, a vector of results has a lane for each bit of the stride. */
static inline f4 equalise(const acr_tracker *tracker, const f4 *cells)
{
    f4 sums[ACR_STRIDE];
#pragma GCC unroll 4
    for (size_t bit = 0; bit < ACR_STRIDE; bit++) {
        sums[bit] = f4_mul(cells[bit], f4_load(tracker->weights[0]));
#pragma GCC unroll 3
        for (size_t i = 1; i < ACR_EQUALISER_CELLS; i++)
            sums[bit] = f4_add_product(sums[bit], cells[bit + i], f4_load(tracker->weights[i]));
    }
    return f4_sums(sums[0], sums[1], sums[2], sums[3]);
}

static inline f4 project(const f4 *cells, f4 shape)
{
    shape = f4_scale(shape, 1.0F / ACR_CELL);
    return f4_sums(f4_mul(cells[0], shape), f4_mul(cells[1], shape), f4_mul(cells[2], shape), f4_mul(cells[3], shape));
}

static inline f4 decide(const acr_tracker *tracker, f4 equalised)
{
    if (tracker->bits >= ACR_SYNC_BITS)
        return f4_signs(equalised);
    uint32_t known = acr_sync_pattern() >> tracker->bits;
    return f4_of(known & 1 ? 1 : -1, known & 2 ? 1 : -1, known & 4 ? 1 : -1, known & 8 ? 1 : -1);
}

/* Normalised least mean squares. */
static inline void learn_weights(acr_tracker *tracker, const pace *rate, const f4 *cells, f4 errors)
{
    f4 squares = f4_mul(cells[KEPT_CELLS], cells[KEPT_CELLS]);
#pragma GCC unroll 3
    for (size_t bit = 1; bit < ACR_STRIDE; bit++)
        squares = f4_add_product(squares, cells[KEPT_CELLS + bit], cells[KEPT_CELLS + bit]);
    float power = f4_sum(squares) / ACR_STRIDE;
    tracker->power += ACR_STRIDE * QUICK_PACE * (power - tracker->power);
    float steps[ACR_STRIDE];
    f4_store(steps, f4_scale(errors, -rate->weights / (tracker->power + 1)));
#pragma GCC unroll 4
    for (size_t i = 0; i < ACR_EQUALISER_CELLS; i++) {
        f4 weights = f4_load(tracker->weights[i]);
#pragma GCC unroll 4
        for (size_t bit = 0; bit < ACR_STRIDE; bit++)
            weights = f4_add(weights, f4_scale(cells[bit + i], steps[bit]));
        f4_store(tracker->weights[i], weights);
    }
}

/* A plain tone reads as a long run of ones or of zeros. Such a run is therefore no evidence of Manchester, though a bad
 * fit during it still counts against the signal. */
static inline void weigh_evidence(acr_tracker *tracker, float unexplained)
{
    float fit = 0.5F * ACR_STRIDE - unexplained;
    bool is_plain = (tracker->recent_ones & ALL_ONES) == ALL_ONES || (tracker->recent_ones & LONG_RUN) == 0;
    tracker->evidence += is_plain ? acr_lesser(fit, 0) : fit;
}

/* Timing and gain go by the plain matched filter, so that they and the equaliser cannot drift apart together.
 * Errors are limited, so that one wild bit cannot throw a loop far. */
static inline void learn(acr_tracker *tracker, const pace *rate, const f4 *cells, f4 equalised)
{
    f4 bits = decide(tracker, equalised);
    f4 errors = f4_within(f4_sub(equalised, bits), 1.4F);
    f4 skews = f4_within(project(cells + DECIDED_CELL, quadrature()), 1);
    f4 excess = f4_within(f4_sub(f4_mul(project(cells + DECIDED_CELL, in_phase()), bits), f4_all(1)), 1);
    float sums[4];
    f4_store(sums, f4_sums(f4_mul(skews, bits), excess, errors, skews));
    float lateness = sums[0], loudness = sums[1], squared_error = f4_sum(f4_mul(errors, errors));

    tracker->nudge = -rate->phase / ACR_STRIDE * lateness;
    tracker->bit_length -= rate->clock * lateness;
    f4_store(tracker->leak,
             f4_add(f4_load(tracker->leak), f4_scale(tone(sums[2], sums[3]), rate->leak / tracker->gain)));
    tracker->gain *= 1 - QUICK_PACE * loudness;
    tracker->noise += rate->noise * (squared_error - ACR_STRIDE * tracker->noise);
    tracker->trouble += QUICK_PACE * (squared_error - ACR_STRIDE * tracker->trouble);
    tracker->recent_ones = tracker->recent_ones << ACR_STRIDE | f4_positives(bits);
    if (!acr_tracker_is_sure(tracker))
        weigh_evidence(tracker, squared_error + f4_sum(f4_mul(skews, skews)));
    bool is_due = tracker->bits < LEARNING_BITS || tracker->bits % (4 * ACR_STRIDE) == 0;
    if (is_due && (tracker->recent_ones & LONG_RUN) != LONG_RUN)
        learn_weights(tracker, rate, cells, errors);
}

static inline bool can_stride(const acr_tracker *tracker, size_t count)
{
    size_t reach = ACR_STRIDE * ACR_CELL + MOST_STRETCH + ACR_INTERPOLATOR_TAPS / 2;
    return (tracker->position >> FRACTION_BITS) + reach <= count && !acr_tracker_lost(tracker);
}

ACR_HOT static size_t run_strides(acr_tracker *restrict tracker, const acr_interpolator *interpolator,
                                  const float *points, size_t count, float *restrict ratios, size_t capacity)
{
    pace rate = pace_after(tracker->bits);
    size_t made = 0;
    for (; made + ACR_STRIDE <= capacity && can_stride(tracker, count); made += ACR_STRIDE) {
        f4 cells[KEPT_CELLS + ACR_STRIDE];
        memcpy(cells, tracker->cells, sizeof tracker->cells);
        read_cells(tracker, interpolator, points, cells + KEPT_CELLS, ACR_STRIDE);
        memcpy(tracker->cells, cells + ACR_STRIDE, sizeof tracker->cells);
        f4 equalised = equalise(tracker, cells);
        f4_store(ratios + made, f4_scale(equalised, 2 / acr_greater(tracker->noise, LEAST_NOISE)));
        tracker->past_noise[tracker->bits / ACR_STRIDE % ACR_PAST_STRIDES] = tracker->noise;
        learn(tracker, &rate, cells, equalised);
        tracker->bits += ACR_STRIDE;
    }
    float weight = (float)(int)made / (float)(tracker->bits + 1);
    tracker->mean_bit_length += weight * (tracker->bit_length - tracker->mean_bit_length);
    return made;
}

size_t acr_tracker_run(acr_tracker *tracker, const acr_interpolator *interpolator, const float *points, size_t count,
                       float *ratios, size_t capacity)
{
    return run_strides(tracker, interpolator, points, count, ratios, capacity);
}

bool acr_tracker_lost(const acr_tracker *tracker)
{
    return !(tracker->trouble < LOST_TROUBLE && fabsf(tracker->bit_length - ACR_CELL) < ACR_CELL * MOST_CLOCK_ERROR);
}

bool acr_tracker_is_sure(const acr_tracker *tracker)
{
    return tracker->evidence >= ENOUGH_EVIDENCE;
}

bool acr_tracker_start(acr_tracker *tracker, const acr_interpolator *interpolator, const float *points, size_t count,
                       const acr_sync *sync)
{
    float ratios[ACR_SYNC_BITS];
    prepare(tracker, interpolator, points, sync);
    size_t bits = run_strides(tracker, interpolator, points, count, ratios, ACR_SYNC_BITS);
    for (size_t i = 0; i < bits; i++)
        if ((acr_sync_pattern() >> i & 1 ? -ratios[i] : ratios[i]) > CONTRADICTION)
            return false;
    return bits == ACR_SYNC_BITS;
}

float acr_tracker_position(const acr_tracker *tracker, size_t bits_ago)
{
    float cells = (float)(bits_ago + ACR_EQUALISER_CELLS - 1 - DECIDED_CELL);
    return (float)tracker->position / ONE - cells * tracker->bit_length;
}

void acr_tracker_slide(acr_tracker *tracker, size_t points)
{
    tracker->position -= (uint32_t)points << FRACTION_BITS;
}

float acr_tracker_ebn0(const acr_tracker *tracker, size_t bits_ago)
{
    float noise = tracker->past_noise[(tracker->bits - bits_ago) / ACR_STRIDE % ACR_PAST_STRIDES];
    return acr_greater(1 - noise, 0.01F) / (2 * acr_greater(noise, 1e-6F));
}

float acr_tracker_clock_error(const acr_tracker *tracker)
{
    return ACR_CELL / tracker->mean_bit_length - 1;
}
