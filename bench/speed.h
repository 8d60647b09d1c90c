/* The receiver's CPU time and its delay. */
#ifndef ACR_BENCH_SPEED_H
#define ACR_BENCH_SPEED_H

#include <acrkit/signal.h>

int bench_cpu(void);
int bench_latency(void);

/* Writes a WAV file of back-to-back swipes to stdout, for measuring the program. */
int bench_write_recording(acr_bit_rate bit_rate, unsigned minutes);

#endif
