/* A sender that can break every rule, a channel and a decoder, in a row. For the tests and the benchmarks. */
#ifndef ACR_TEST_WIRE_H
#define ACR_TEST_WIRE_H

#include <acrkit/decoder.h>

#include "dsp/channel/channel.h"
#include "dsp/tests/square.h"

#define ACR_WIRE_LEVEL 0.1 /* the square wave's amplitude at the decoder, at a gain of 1 */

enum { ACR_WIRE_BUFFER = 512 };

typedef void (*acr_wire_sink)(void *context, const float *samples, size_t count);

/* How firmware that times its bits in software may stray. The errors add up. Shares are of a half bit. */
typedef struct acr_looseness {
    double jitter;            /* each half bit is off by up to this share */
    double duty;              /* high halves are longer by this share, and low ones shorter */
    double slow_zeros;        /* the halves of a zero are longer by this share */
    double wander;            /* the clock is off by up to this share, anew for each byte */
    double stall;             /* a byte's last half bit is longer by up to this share */
    double pause_ms;          /* the pin is left alone for this long after a byte, and up to 30% longer */
    unsigned restart;         /* the ones that follow such a pause */
    unsigned pause_every;     /* only one byte in this many has a pause; 0 is 1 */
    bool pause_is_silent;     /* the pin is let go, not left high */
    unsigned extra_stop_bits; /* up to this many more follow each byte */
} acr_looseness;

typedef struct acr_wire {
    double samples_per_bit;
    double clock_error; /* these three may be changed at any time */
    double drift;       /* added to the clock error with every bit */
    float amplitude;
    acr_looseness loose;
    double sample_rate, pace;
    uint64_t random;
    uint64_t sent, delivered; /* samples into and out of the channel */
    acr_square square;
    acr_channel channel;
    acr_wire_sink sink;
    void *context;
    size_t filled;
    float buffer[ACR_WIRE_BUFFER];
} acr_wire;

/* The channel's amplitudes are relative to the square wave's. Its bit rate and signal level are filled in. */
acr_status acr_wire_init(acr_wire *wire, uint32_t sample_rate, acr_bit_rate bit_rate, acr_channel_options faults,
                         acr_wire_sink sink, void *context);

void acr_wire_bits(acr_wire *wire, uint32_t bits, unsigned count);
void acr_wire_idle(acr_wire *wire, unsigned bits);
void acr_wire_silence(acr_wire *wire, double bits);
void acr_wire_bytes(acr_wire *wire, const uint8_t *bytes, size_t length, unsigned stop_bits);

/* The sample on which the next bit will start. */
uint64_t acr_wire_now(const acr_wire *wire);

/* Passes on everything that has been sent. */
void acr_wire_drain(acr_wire *wire);

#endif
