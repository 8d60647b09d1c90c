/* A seeded model of what an audio path does to a signal. The caller owns the state, and any block size gives the same
 * samples. A wrong clock belongs to the sender: see unsteady.h. */
#ifndef ACR_DSP_CHANNEL_H
#define ACR_DSP_CHANNEL_H

#include <acrkit/signal.h>

enum { ACR_CHANNEL_TONES = 3, ACR_CHANNEL_ECHO_SAMPLES = 1024 };

/* Zero leaves a fault out. Faults apply in this order. Amplitudes are on the scale of the input. */
typedef struct acr_channel_options {
    uint64_t seed;

    double dropouts_per_second; /* the signal falls silent, and time goes on */
    double dropout_ms;

    double ebn0_db;        /* white noise, set against a signal of this rate and level */
    acr_bit_rate bit_rate; /* needed with ebn0_db */
    double signal_rms;     /* needed with ebn0_db: a square wave's amplitude, or 0.707 of the modulator's */

    double echo; /* the echo's share; may be negative */
    double echo_ms;
    double high_pass_hz; /* first order: a coupling capacitor */
    double low_pass_hz;  /* fourth-order Butterworth: a dull microphone */
    double swing_db;     /* the gain swings this far up and down */
    double swing_hz;

    double dc;
    double hum; /* the amplitude of 50 Hz */
    struct {
        double hz, amplitude;
    } tones[ACR_CHANNEL_TONES];
    double clicks_per_second; /* one sample each */
    double click;             /* their amplitude */

    double gain; /* 0 is taken as 1 */
    bool invert;
    double clip; /* the largest magnitude that comes out */

    double drops_per_second; /* samples go missing: see acr_channel_drop() */
    double drop_ms;          /* each drop is from one sample to this long */
} acr_channel_options;

typedef struct acr_channel_oscillator {
    double amplitude, cosine, sine, turn_cosine, turn_sine;
} acr_channel_oscillator;

typedef struct acr_channel_filter {
    double b0, b1, b2, a1, a2, z1, z2;
} acr_channel_filter;

typedef struct acr_channel {
    acr_channel_options options;
    double sample_rate;
    uint64_t random, drop_random;
    float noise_rms, spare_noise;
    bool has_spare_noise;
    uint64_t until_dropout, dropout_left, until_click, until_drop, drop_left;
    acr_channel_oscillator swing, tones[ACR_CHANNEL_TONES + 1];
    acr_channel_filter filters[3];
    size_t tone_count, filter_count;
    float past[ACR_CHANNEL_ECHO_SAMPLES];
    size_t echo_delay, past_at;
} acr_channel;

/* ACR_ERR_SAMPLE_RATE; ACR_ERR_ARG for a negative or non-finite setting, a filter at or over half the sample rate,
 * an echo later than ACR_CHANNEL_ECHO_SAMPLES, or noise without its bit rate and level. */
acr_status acr_channel_init(acr_channel *channel, uint32_t sample_rate, const acr_channel_options *options);

/* Applies every fault but the drops, in place. */
void acr_channel_apply(acr_channel *channel, float *samples, size_t count);

/* Takes out the samples that get lost, closes the gaps, and returns how many are left. */
size_t acr_channel_drop(acr_channel *channel, float *samples, size_t count);

/* The model's generator, for whoever makes its input: a number from 0 up to 1. */
double acr_channel_random(uint64_t *state);

#endif
