/* From asleep to the first answer, beside ACS's library. All times are link time, the same on any machine. */
#ifndef ACR_BENCH_WAKING_H
#define ACR_BENCH_WAKING_H

/* Returns how many targets were missed. */
int bench_waking(void);

#endif
