#include "bench/senders.h"

#include <stdio.h>

#include "bench/bench.h"
#include "sdk/frames/tests/senders.h"

enum { FRAMES = 1000, SEED = 7001 };

#define TARGET_SHARE 0.98

int bench_senders(void)
{
    printf("Frames recovered from each sender (target %.0f%% of %d, and none false)\n", 100 * TARGET_SHARE, FRAMES);
    int missed = 0;
    for (const acr_loose_sender *sender = acr_loose_senders; sender->name; sender++) {
        acr_trial trial = acr_loose_trial(sender, FRAMES, SEED);
        acr_tally tally = acr_trial_run(&trial);
        double share = (double)tally.recovered / FRAMES;
        printf("  %-32s %5.1f%%", sender->name, 100 * share);
        missed += bench_verdict(share >= TARGET_SHARE && tally.false_frames == 0);
    }
    return missed;
}
