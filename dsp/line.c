#include "dsp/line.h"

typedef struct line_rate {
    acr_bit_rate bit_rate;
    double hz;
    unsigned stop_bits;
} line_rate;

/* ACS's library sends 5 stop bits at the slow rate. The fast rate's are not known, and the same is the safe guess. */
static line_rate look_up(acr_bit_rate bit_rate)
{
    static const line_rate slow = {.bit_rate = ACR_BIT_RATE_2756, .hz = 2756.25, .stop_bits = 5};
    static const line_rate fast = {.bit_rate = ACR_BIT_RATE_10000, .hz = 10000, .stop_bits = 5};
    return bit_rate == slow.bit_rate ? slow : bit_rate == fast.bit_rate ? fast : (line_rate){0};
}

double acr_bit_rate_hz(acr_bit_rate bit_rate)
{
    return look_up(bit_rate).hz;
}

acr_bit_rate acr_bit_rate_nearest(double hz)
{
    double middle = (acr_bit_rate_hz(ACR_BIT_RATE_2756) + acr_bit_rate_hz(ACR_BIT_RATE_10000)) / 2;
    return hz < middle ? ACR_BIT_RATE_2756 : ACR_BIT_RATE_10000;
}

float acr_signal_measured_rate(const acr_signal *signal)
{
    return signal ? (float)acr_bit_rate_hz(signal->bit_rate) * (1 + signal->clock_error) : 0;
}

bool acr_bit_rate_fits(acr_bit_rate bit_rate, uint32_t sample_rate)
{
    double hz = acr_bit_rate_hz(bit_rate);
    return hz > 0 && sample_rate >= ACR_MIN_SAMPLE_RATE && sample_rate <= ACR_MAX_SAMPLE_RATE &&
           sample_rate > hz * ACR_LINE_LEAST_SAMPLES_A_BIT;
}

unsigned acr_line_stop_bits(acr_bit_rate bit_rate)
{
    return look_up(bit_rate).stop_bits;
}

uint32_t acr_line_word(uint8_t byte)
{
    uint32_t parity = (uint32_t)__builtin_parity(byte);
    return (uint32_t)byte << 1 | parity << 9 | UINT32_MAX << ACR_LINE_WORD_BITS;
}
