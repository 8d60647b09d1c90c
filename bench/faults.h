/* Frames recovered through the faults of real audio paths. */
#ifndef ACR_BENCH_FAULTS_H
#define ACR_BENCH_FAULTS_H

int bench_faults(void);

#endif
