#include "bench/bench.h"

#include <stdio.h>

const acr_bit_rate bench_rates[BENCH_RATES] = {ACR_BIT_RATE_2756, ACR_BIT_RATE_10000};

int bench_verdict(bool met)
{
    puts(met ? "" : "  MISSED");
    return !met;
}
