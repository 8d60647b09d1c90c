/* The CPU time of a reader that waits for a swipe. */
#ifndef ACR_BENCH_WAITING_H
#define ACR_BENCH_WAITING_H

int bench_waiting(void);

#endif
