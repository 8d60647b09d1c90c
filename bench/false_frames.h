/* Frames reported that were never sent, and what the doubt rule does about them. Speech is in run.sh. */
#ifndef ACR_BENCH_FALSE_FRAMES_H
#define ACR_BENCH_FALSE_FRAMES_H

int bench_false_frames(void);

#endif
