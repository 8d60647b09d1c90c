/* The receiver's benchmarks. Each prints its figures, and returns how many targets were missed. */
#ifndef ACR_BENCH_H
#define ACR_BENCH_H

#include "sdk/frames/tests/trial.h"

enum { BENCH_RATES = 2, BENCH_SAMPLE_RATE = 44100 };

extern const acr_bit_rate bench_rates[BENCH_RATES];

/* Draws its curves in `svg_path`, unless that is NULL. */
int bench_sensitivity(const char *svg_path);
int bench_faults(void);
int bench_false_frames(void);
int bench_cpu(void);
int bench_latency(void);

/* Writes a WAV file of back-to-back swipes to stdout, for measuring the program. */
int bench_write_recording(acr_bit_rate bit_rate, unsigned minutes);

/* Ends a line of figures. Returns 1 if the target was missed. */
int bench_verdict(bool met);

#endif
