#include "bench/waiting.h"

#include <acrkit/reader.h>
#include <acrkit/sim.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "bench/bench.h"
#include "sdk/base/bytes.h"

enum { BLOCK = 256, SAMPLES = 688 * BLOCK, PASSES = 40 }; /* four seconds, which is less than a reader stays awake */

#define TARGET_NS 7.0

static double ns_a_sample(acr_reader *reader, const float *microphone)
{
    float stereo[2 * BLOCK];
    clock_t start = clock();
    for (size_t at = 0; at < SAMPLES; at += BLOCK) {
        acr_reader_render_f32(reader, stereo, BLOCK);
        acr_reader_capture_f32(reader, microphone + at, BLOCK);
    }
    return 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / SAMPLES;
}

/* The virtual reader's sound is made beforehand, so that only the host's share is timed. */
static double best_ns_a_sample(const char *spec)
{
    static float stereo[2 * SAMPLES], microphone[SAMPLES];
    acr_sim *sim;
    acr_reader *reader;
    if (acr_sim_open(spec, &sim, NULL) != ACR_OK || acr_sim_connect(sim, NULL, &reader) != ACR_OK ||
        acr_reader_reset(reader) != ACR_OK)
        abort();
    acr_reader_render_f32(reader, stereo, SAMPLES);
    acr_sim_process(sim, stereo, microphone, SAMPLES);
    double best = INFINITY;
    for (size_t pass = 0; pass < PASSES; pass++)
        best = fmin(best, ns_a_sample(reader, microphone));
    acr_reader_close(reader);
    acr_sim_close(sim);
    return best;
}

int bench_waiting(void)
{
    static const char *const specs[] = {"acr31,noise=30,rate=2756.25", "acr31,noise=30,rate=2756.25,idle=silence",
                                        "acr31,noise=30,rate=10000", "acr31,noise=30,rate=10000,idle=silence"};
    printf("Waiting for a swipe at a known rate, playing and listening (target %.0f ns a sample)\n", TARGET_NS);
    int missed = 0;
    for (size_t i = 0; i < ACR_COUNT(specs); i++) {
        double ns = best_ns_a_sample(specs[i]);
        printf("  %-42s %.1f ns", specs[i], ns);
        missed += bench_verdict(ns <= TARGET_NS);
    }
    return missed;
}
