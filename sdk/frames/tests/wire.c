#include "sdk/frames/tests/wire.h"

#include <math.h>
#include <string.h>

#include "dsp/line.h"

enum { LONGEST_HOLD = 60, PASS_ON_AT = ACR_WIRE_BUFFER - 2 * ACR_SQUARE_TAPS - LONGEST_HOLD - 4 }; /* samples */

acr_status acr_wire_init(acr_wire *wire, uint32_t sample_rate, acr_bit_rate bit_rate, acr_channel_options faults,
                         acr_wire_sink sink, void *context)
{
    *wire = (acr_wire){.samples_per_bit = sample_rate / acr_bit_rate_hz(bit_rate),
                       .amplitude = 1,
                       .sample_rate = sample_rate,
                       .pace = 1,
                       .random = faults.seed ^ 0x5EED,
                       .sink = sink,
                       .context = context};
    acr_square_init(&wire->square);
    faults.bit_rate = bit_rate;
    faults.signal_rms = 1;
    faults.gain = ACR_WIRE_LEVEL * (faults.gain > 0 ? faults.gain : 1);
    faults.clip = 1;
    return acr_channel_init(&wire->channel, sample_rate, &faults);
}

static void pass_on(acr_wire *wire)
{
    acr_channel_apply(&wire->channel, wire->buffer, wire->filled);
    size_t kept = acr_channel_drop(&wire->channel, wire->buffer, wire->filled);
    wire->sink(wire->context, wire->buffer, kept);
    wire->delivered += kept;
    memmove(wire->buffer, wire->buffer + wire->filled, ACR_SQUARE_TAPS * sizeof(float));
    memset(wire->buffer + ACR_SQUARE_TAPS, 0, wire->filled * sizeof(float));
    wire->filled = 0;
}

static void hold_briefly(acr_wire *wire, float level, double length)
{
    size_t count = acr_square_hold(&wire->square, level, length, wire->buffer + wire->filled);
    wire->sent += count;
    wire->filled += count;
    if (wire->filled >= PASS_ON_AT)
        pass_on(wire);
}

static void hold(acr_wire *wire, float level, double length)
{
    size_t parts = (size_t)ceil(length / LONGEST_HOLD);
    for (size_t i = 0; i < parts; i++)
        hold_briefly(wire, level, length / (double)parts);
}

static double up_to(acr_wire *wire, double most)
{
    return most * acr_channel_random(&wire->random);
}

static double half_bit(const acr_wire *wire)
{
    return wire->samples_per_bit / 2 / (1 + wire->clock_error);
}

static void send_half(acr_wire *wire, bool one, float sign)
{
    const acr_looseness *loose = &wire->loose;
    double error = loose->duty * sign + (one ? 0 : loose->slow_zeros) + up_to(wire, 2 * loose->jitter) - loose->jitter;
    hold(wire, sign * wire->amplitude, half_bit(wire) * wire->pace * (1 + error));
}

void acr_wire_bits(acr_wire *wire, uint32_t bits, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        bool one = bits >> i & 1;
        send_half(wire, one, one ? -1 : 1);
        send_half(wire, one, one ? 1 : -1);
        wire->clock_error += wire->drift;
    }
}

void acr_wire_idle(acr_wire *wire, unsigned bits)
{
    while (bits--)
        acr_wire_bits(wire, 1, 1);
}

void acr_wire_silence(acr_wire *wire, double bits)
{
    uint64_t parts = (uint64_t)ceil(2 * bits);
    for (uint64_t i = 0; i < parts; i++)
        hold(wire, 0, wire->samples_per_bit * bits / (double)parts);
}

static void rest_after_byte(acr_wire *wire)
{
    const acr_looseness *loose = &wire->loose;
    hold(wire, wire->amplitude, up_to(wire, loose->stall) * half_bit(wire));
    if (loose->pause_ms == 0 || up_to(wire, loose->pause_every) >= 1)
        return;
    double length = loose->pause_ms * (1 + up_to(wire, 0.3)) * wire->sample_rate / 1000;
    hold(wire, loose->pause_is_silent ? 0 : wire->amplitude, length);
    acr_wire_idle(wire, loose->restart);
}

void acr_wire_bytes(acr_wire *wire, const uint8_t *bytes, size_t length, unsigned stop_bits)
{
    for (size_t i = 0; i < length; i++) {
        wire->pace = 1 + up_to(wire, 2 * wire->loose.wander) - wire->loose.wander;
        acr_wire_bits(wire, acr_line_word(bytes[i]), ACR_LINE_WORD_BITS);
        acr_wire_idle(wire, stop_bits + (unsigned)up_to(wire, wire->loose.extra_stop_bits + 1));
        wire->pace = 1;
        rest_after_byte(wire);
    }
}

uint64_t acr_wire_now(const acr_wire *wire)
{
    return wire->sent + ACR_SQUARE_DELAY;
}

void acr_wire_drain(acr_wire *wire)
{
    hold(wire, 0, ACR_SQUARE_DELAY);
    pass_on(wire);
}
