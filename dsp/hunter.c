#include "dsp/hunter.h"

#include <math.h>

#include "dsp/simd.h"
#include "sdk/base/bytes.h"

enum {
    HALF_BITS = ACR_SYNC_BITS / 2,
    CENTRE_BIT = HALF_BITS /* the middle of the pattern's edges, where phase and timing are known best */
};

/* Shares of the signal's variance that the pattern must explain. They are low, because a false find costs only a
 * short look at what follows it. */
#define SCREEN_SHARE 0.55F
#define LED_SHARE 0.46F
#define BARE_SHARE 0.68F
#define CLEAR_LEAD_SHARE 0.7F
#define LEAD_FAVOUR                                                                                                    \
    0.25F /* the longer template measures the clock better, so it wins though it fits a little worse                   \
           */

#define LEAST_VARIANCE 1e-9F /* a signal at -110 dBFS */
#define QUARTER_TURN ((float)ACR_PI / 2)

typedef struct fit {
    float energy, share;
    size_t clock;
    bool slow;
    acr_phasor correlation, mean;
} fit;

typedef struct candidate {
    acr_sync sync;
    float merit;
} candidate;

static acr_phasor turn(float angle)
{
    return (acr_phasor){cosf(angle), sinf(angle)};
}

/* The share of a bit by which this clock gains on the grid with every bit. */
static float gain_of(size_t clock)
{
    return 0.0135F * ((float)clock + 0.5F);
}

uint32_t acr_sync_pattern(void)
{
    return acr_line_word(ACR_LINE_SYNC_BYTE) << 1 | 1;
}

static void design_clock(acr_sync_template *shape, size_t clock)
{
    uint32_t zeros = ~acr_sync_pattern() << shape->lead_bits;
    float bits = (float)shape->bits;
    acr_phasor wave[ACR_SYNC_LEAD_BITS + ACR_SYNC_BITS];
    acr_phasor mean = {0, 0};
    for (size_t i = 0; i < shape->bits; i++) {
        float turns = gain_of(clock) / shape->stretch * ((float)i - (float)(shape->lead_bits + CENTRE_BIT));
        wave[i] = turn(4 * QUARTER_TURN * (zeros >> i & 1 ? turns + 0.5F : turns));
        mean = (acr_phasor){mean.re + wave[i].re / bits, mean.im + wave[i].im / bits};
    }
    float norm = sqrtf(bits * (1 - mean.re * mean.re - mean.im * mean.im));
    for (size_t i = 0; i < shape->bits; i++) {
        shape->re[i][clock] = (wave[i].re - mean.re) / norm;
        shape->im[i][clock] = (wave[i].im - mean.im) / norm;
    }
    shape->mean[clock] = mean;
    shape->norm[clock] = norm;
}

void acr_hunter_init(acr_hunter *hunter)
{
    hunter->bare = (acr_sync_template){.bits = ACR_SYNC_BITS, .stretch = 1.4F};
    hunter->led =
        (acr_sync_template){.lead_bits = ACR_SYNC_LEAD_BITS, .bits = ACR_SYNC_LEAD_BITS + ACR_SYNC_BITS, .stretch = 1};
    for (size_t clock = 0; clock < ACR_SYNC_CLOCKS; clock++) {
        design_clock(&hunter->bare, clock);
        design_clock(&hunter->led, clock);
    }
}

/* The cheap test that runs on every bit. The pattern is 101100 and then the same upside down, and six bits are few
 * enough to match at any clock. Returns by how much they explain more than their share of the variance. */
static inline f4 screen_half(const float *matched)
{
    _Static_assert(ACR_LINE_SYNC_BYTE == 0x23, "the signs below are this byte's");
    f4 bits[HALF_BITS];
    f4 energy = f4_all(0);
#pragma GCC unroll 6
    for (size_t i = 0; i < HALF_BITS; i++) {
        bits[i] = f4_load(matched + ACR_CELL * i);
        energy = i == 0 ? f4_mul(bits[i], bits[i]) : f4_add_product(energy, bits[i], bits[i]);
    }
    f4 ones = f4_add(f4_add(bits[0], bits[2]), bits[3]), zeros = f4_add(f4_add(bits[1], bits[4]), bits[5]);
    f4 match = f4_sub(ones, zeros), sum = f4_add(ones, zeros);
    /* Leaving a trace of the mean in the variance keeps rounding errors on a pure carrier from passing. */
    f4 variance = f4_sub(energy, f4_scale(f4_mul(sum, sum), 0.999F / HALF_BITS));
    return f4_sub(f4_scale(f4_mul(match, match), 1 / (HALF_BITS * SCREEN_SHARE)), variance);
}

static inline f4 energy_of(f4 re, f4 im)
{
    return f4_add_product(f4_mul(re, re), im, im);
}

static inline float lane_of(f4 vector, size_t lane)
{
    float lanes[4];
    f4_store(lanes, vector);
    return lanes[lane];
}

/* Correlates at every clock, and keeps the best. A slow clock's template is the fast one's conjugate. */
ACR_HOT static fit fit_template(const acr_sync_template *shape, const float *matched)
{
    f4 sum = f4_all(0), squares = sum, first_re = sum, first_im = sum, second_re = sum, second_im = sum;
    matched -= ACR_CELL * shape->lead_bits;
#pragma GCC unroll 2
    for (size_t i = 0; i < shape->bits; i++, matched += ACR_CELL) {
        f4 points = f4_load(matched), first = f4_all(matched[0]), second = f4_all(matched[1]);
        f4 re = f4_load(shape->re[i]), im = f4_load(shape->im[i]);
        sum = f4_add(sum, points);
        squares = f4_add_product(squares, points, points);
        first_re = f4_add_product(first_re, first, re);
        first_im = f4_add_product(first_im, first, im);
        second_re = f4_add_product(second_re, second, re);
        second_im = f4_add_product(second_im, second, im);
    }
    f4 re[2] = {f4_sub(first_re, second_im), f4_add(first_re, second_im)};
    f4 im[2] = {f4_add(second_re, first_im), f4_sub(second_re, first_im)};
    f4 fast = energy_of(re[0], im[0]), slow = energy_of(re[1], im[1]), either = f4_max(fast, slow);
    fit best = {.energy = f4_largest(either), .clock = f4_largest_lane(either)};
    best.slow = f4_positives(f4_sub(slow, fast)) >> best.clock & 1;
    f4 mean = f4_scale(sum, 1 / (float)(int)shape->bits);
    f4 variance = f4_sub(squares, f4_mul(sum, mean));
    best.share = best.energy / acr_greater(f4_first(f4_add(variance, f4_swap_neighbours(variance))), LEAST_VARIANCE);
    best.correlation = (acr_phasor){lane_of(re[best.slow], best.clock), -lane_of(im[best.slow], best.clock)};
    best.mean = (acr_phasor){f4_first(mean), -f4_first(f4_swap_neighbours(mean))};
    return best;
}

/* Estimates the steady tone that lies under the pattern, such as the phone's own carrier. A tone weak enough to be
 * noise is taken as none. */
static acr_phasor leak_under(const acr_sync_template *shape, const fit *best)
{
    float norm = shape->norm[best->clock];
    acr_phasor mean = shape->mean[best->clock];
    acr_phasor own = acr_phasor_times(best->correlation, (acr_phasor){mean.re, best->slow ? -mean.im : mean.im});
    acr_phasor leak = {best->mean.re - own.re / norm, best->mean.im - own.im / norm};
    float power = leak.re * leak.re + leak.im * leak.im;
    float noise = best->energy * (1 / best->share - 1) / (float)(shape->bits * shape->bits);
    float trust = power > 4 * noise && power > 0 ? 1 - acr_greater(noise, 0) / power : 0;
    return (acr_phasor){leak.re * trust / ACR_CELL, leak.im * trust / ACR_CELL};
}

/* The phase gives the timing finely, but only within half a bit, as a one half a bit late is an inverted one.
 * `envelope`, where the energy peaks, tells which half. Both are relative to the point that was fitted. */
static acr_sync describe(const acr_sync_template *shape, const fit *best, float envelope)
{
    float by_phase = -atan2f(best->correlation.im, best->correlation.re) / QUARTER_TURN;
    long half_bits = lroundf((envelope - by_phase) / 2);
    acr_sync sync = {.bit_length = ACR_CELL * (best->slow ? 1 + gain_of(best->clock) : 1 - gain_of(best->clock))};
    sync.position = by_phase + 2 * (float)half_bits + CENTRE_BIT * (ACR_CELL - sync.bit_length);
    sync.amplitude = sqrtf(best->energy) / shape->norm[best->clock] / (half_bits % 2 ? -1.0F : 1.0F) / ACR_CELL;
    sync.leak = acr_phasor_times(leak_under(shape, best), turn(sync.position * QUARTER_TURN));
    return sync;
}

/* Where the parabola through three energies peaks, in points from the middle one. */
static float vertex(float before, float middle, float after)
{
    float bend = 2 * middle - before - after;
    return bend > 0 ? acr_within((after - before) / (2 * bend), 1) : 0;
}

/* Walks from the fit at `at` to where the energy peaks. */
static candidate climb(const acr_sync_template *shape, const float *matched, size_t at, fit top)
{
    fit before = fit_template(shape, matched + at - 1);
    fit after = fit_template(shape, matched + at + 1);
    for (int steps = 0; steps < ACR_HUNT_CLIMB && acr_greater(before.energy, after.energy) > top.energy; steps++) {
        if (after.energy > before.energy) {
            before = top;
            top = after;
            after = fit_template(shape, matched + ++at + 1);
        } else {
            after = top;
            top = before;
            before = fit_template(shape, matched + --at - 1);
        }
    }
    candidate found = {describe(shape, &top, 0.5F + vertex(before.energy, top.energy, after.energy)),
                       top.energy * top.share};
    found.sync.position += (float)at;
    found.sync.after_idle = shape->lead_bits > 0 && top.share > CLEAR_LEAD_SHARE;
    return found;
}

/* Replaces `best` if the pattern is at about this point, and fits better. */
__attribute__((noinline)) static void examine(const acr_hunter *hunter, const float *matched, size_t at,
                                              candidate *best)
{
    fit bare = fit_template(&hunter->bare, matched + at);
    if (bare.share < 0.8F * SCREEN_SHARE)
        return;
    fit led = fit_template(&hunter->led, matched + at);
    if (led.share < LED_SHARE && bare.share < BARE_SHARE)
        return;
    candidate found = led.share > bare.share - LEAD_FAVOUR ? climb(&hunter->led, matched, at, led)
                                                           : climb(&hunter->bare, matched, at, bare);
    if (found.merit > best->merit)
        *best = found;
}

/* Half of the pattern also fits six bits too early. So after a find the search goes on for a few bits, and keeps the
 * best. */
ACR_HOT static bool search(const acr_hunter *hunter, acr_hunt *hunt, const float *matched, size_t end, acr_sync *sync)
{
    enum { KEPT = ACR_COUNT(hunt->halves) };
    candidate best = {0};
    f4 before = f4_load(hunt->before);
    size_t at = hunt->at, screened = hunt->screened;
    for (; screened < HALF_BITS && at < end; screened++)
        f4_store(hunt->halves[screened], screen_half(matched + at + ACR_CELL * screened));
    for (; at < end; at += ACR_CELL, screened++) {
        f4 late = screen_half(matched + at + ACR_CELL * HALF_BITS);
        f4 both = f4_add(late, f4_load(hunt->halves[(screened - HALF_BITS) % KEPT]));
        f4 margin = f4_add(both, f4_shift_in(before, both)); /* of each point, with the one before it */
        before = both;
        f4_store(hunt->halves[screened % KEPT], late);
        if (__builtin_expect(f4_positives(margin) == 0, 1))
            continue;
        bool is_first = best.merit == 0;
        examine(hunter, matched, at + f4_largest_lane(margin) - 1, &best);
        if (is_first && best.merit > 0)
            end = at + ACR_CELL * ACR_HUNT_RIVAL_BITS;
    }
    f4_store(hunt->before, before);
    hunt->at = at;
    hunt->screened = screened < HALF_BITS ? screened : KEPT + screened % KEPT;
    *sync = best.sync;
    return best.merit > 0;
}

bool acr_hunter_find(const acr_hunter *hunter, acr_hunt *hunt, const float *matched, size_t end, acr_sync *sync)
{
    return search(hunter, hunt, matched, end, sync);
}
