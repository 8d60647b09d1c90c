/* acrkit-bench: runs the benchmark that is named. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/false_frames.h"
#include "bench/faults.h"
#include "bench/link.h"
#include "bench/senders.h"
#include "bench/sensitivity.h"
#include "bench/speed.h"
#include "bench/waiting.h"
#include "sdk/base/bytes.h"

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        int (*run)(void);
    } parts[] = {{.name = "faults", .run = bench_faults},      {.name = "senders", .run = bench_senders},
                 {.name = "false", .run = bench_false_frames}, {.name = "cpu", .run = bench_cpu},
                 {.name = "waiting", .run = bench_waiting},    {.name = "latency", .run = bench_latency},
                 {.name = "link", .run = bench_link}};

    if (argc == 4 && strcmp(argv[1], "recording") == 0)
        return bench_write_recording((acr_bit_rate)strtol(argv[2], NULL, 10), (unsigned)strtoul(argv[3], NULL, 10));
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    if ((argc == 2 || argc == 3) && strcmp(argv[1], "sensitivity") == 0)
        return bench_sensitivity(argv[2]) > 0;
    for (size_t i = 0; i < ACR_COUNT(parts) && argc == 2; i++)
        if (strcmp(argv[1], parts[i].name) == 0)
            return parts[i].run() > 0;
    fputs("usage: acrkit-bench sensitivity [OUT.svg] | faults | senders | false | cpu | waiting | latency | link\n"
          "       acrkit-bench recording 2756|10000 MINUTES\n",
          stderr);
    return 2;
}
