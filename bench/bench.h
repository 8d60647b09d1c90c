/* What the benchmarks share. Each of them prints its figures, and returns how many targets were missed. */
#ifndef ACR_BENCH_H
#define ACR_BENCH_H

#include "bench/faults.h"
#include "sdk/frames/tests/trial.h"

enum { BENCH_RATES = 2, BENCH_SAMPLE_RATE = 44100 };

extern const acr_bit_rate bench_rates[BENCH_RATES];

/* Ends a line of figures. Returns 1 if the target was missed. */
int bench_verdict(bool met);

#endif
