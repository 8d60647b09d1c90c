#include "sdk/slot/iso7816/rate.h"

uint16_t acr_rate_f(uint8_t fi_di)
{
    static const uint16_t f[16] = {372, 372, 558, 744, 1116, 1488, 1860, 0, 0, 512, 768, 1024, 1536, 2048};
    return f[fi_di >> 4];
}

uint8_t acr_rate_d(uint8_t fi_di)
{
    static const uint8_t d[16] = {0, 1, 2, 4, 8, 16, 32, 64, 12, 20};
    return d[fi_di & 0x0F];
}

uint16_t acr_rate_max_khz(uint8_t fi_di)
{
    static const uint16_t khz[16] = {4000, 5000, 6000, 8000, 12000, 16000, 20000,
                                     0,    0,    5000, 7500, 10000, 15000, 20000};
    return khz[fi_di >> 4];
}

uint64_t acr_rate_bits_per_second(uint8_t fi_di, uint32_t clock_khz)
{
    uint16_t f = acr_rate_f(fi_di);
    return f ? (uint64_t)clock_khz * 1000 * acr_rate_d(fi_di) / f : 0;
}

uint8_t acr_rate_choose(uint8_t fi_di, uint32_t clock_khz, uint32_t max_rate)
{
    uint8_t best = ACR_DEFAULT_FI_DI;
    for (unsigned di = 1; di < 16; di++) {
        uint8_t candidate = (uint8_t)((fi_di & 0xF0U) | di);
        uint64_t rate = acr_rate_bits_per_second(candidate, clock_khz);
        if (acr_rate_d(candidate) <= acr_rate_d(fi_di) && rate <= max_rate &&
            rate > acr_rate_bits_per_second(best, clock_khz))
            best = candidate;
    }
    return best;
}
