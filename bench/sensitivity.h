/* Frames recovered against Eb/N0, and its chart. */
#ifndef ACR_BENCH_SENSITIVITY_H
#define ACR_BENCH_SENSITIVITY_H

/* Draws its curves in `svg_path`, unless that is NULL. */
int bench_sensitivity(const char *svg_path);

#endif
