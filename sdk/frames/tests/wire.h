/* A sender that can break every rule, a channel and a decoder, in a row. For the tests and the benchmarks. */
#ifndef ACR_TEST_WIRE_H
#define ACR_TEST_WIRE_H

#include <acrkit/decoder.h>

#include "dsp/channel/channel.h"
#include "dsp/tests/square.h"

#define ACR_WIRE_LEVEL 0.1 /* the square wave's amplitude at the decoder, at a gain of 1 */

enum { ACR_WIRE_BUFFER = 512 };

typedef void (*acr_wire_sink)(void *context, const float *samples, size_t count);

typedef struct acr_wire {
    double samples_per_bit;
    double clock_error; /* these three may be changed at any time */
    double drift;       /* added to the clock error with every bit */
    float amplitude;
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
