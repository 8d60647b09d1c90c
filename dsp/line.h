/* Facts of the line code that the modulator and the receiver share. */
#ifndef ACR_DSP_LINE_H
#define ACR_DSP_LINE_H

#include <acrkit/signal.h>

#define ACR_PI 3.14159265358979323846

/* Idle is a tone at the bit rate. It must stay under half the sample rate, with room for a fast clock. */
#define ACR_LINE_LEAST_SAMPLES_A_BIT 2.2

/* A byte on the line is a zero, 8 data bits from the lowest, and even parity. Ones follow it. */
enum { ACR_LINE_WORD_BITS = 10 };

/* The byte that opens every frame, and that the receiver hunts for. */
enum { ACR_LINE_SYNC_BYTE = 0x23 };

/* The receiver works on a grid of this many points to a nominal bit. A bit's points are its cell. */
enum { ACR_CELL = 4 };

/* The most points that a lane makes of one block of samples. */
enum { ACR_MAX_BLOCK_POINTS = 72 };

typedef struct acr_phasor {
    float re, im;
} acr_phasor;

static inline acr_phasor acr_phasor_times(acr_phasor a, acr_phasor b)
{
    return (acr_phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* A sender may use any rate between these, in bit/s. */
enum { ACR_LINE_LEAST_RATE = 1800, ACR_LINE_MOST_RATE = 12000 };

/* The nominal rate that is nearer to `hz`. A sender is answered at that one. */
acr_bit_rate acr_bit_rate_nearest(double hz);

/* 0 for anything but the two rates. */
double acr_bit_rate_hz(acr_bit_rate bit_rate);

/* Whether `sample_rate` is within our limits and can carry `bit_rate`. */
bool acr_bit_rate_fits(acr_bit_rate bit_rate, uint32_t sample_rate);

/* The ones that we send after each byte. */
unsigned acr_line_stop_bits(acr_bit_rate bit_rate);

/* The line bits of a byte, the first in bit 0, filled up with ones. */
uint32_t acr_line_word(uint8_t byte);

#endif
