/** @file The audio signal: its bit rates, and what can be measured of it. */
#ifndef ACRKIT_SIGNAL_H
#define ACRKIT_SIGNAL_H

#include <acrkit/base.h>

ACR_BEGIN_DECLS

#define ACR_MIN_SAMPLE_RATE 8000
#define ACR_MAX_SAMPLE_RATE 192000

/** The line's speed. Each value is the whole part of its rate in bit/s. */
typedef enum acr_bit_rate {
    ACR_BIT_RATE_AUTO = 0,     /**< As a setting, find out; as a result, not known. */
    ACR_BIT_RATE_2756 = 2756,  /**< 2756.25 bit/s. */
    ACR_BIT_RATE_10000 = 10000 /**< 10000 bit/s. */
} acr_bit_rate;

/** Measurements of a microphone signal over a stretch of time. */
typedef struct acr_signal {
    float seconds;         /**< The length of the stretch. */
    float level_dbfs;      /**< RMS level without DC, relative to full scale; -120 for silence. */
    float peak;            /**< The largest magnitude; 1 is full scale. */
    float clipped_share;   /**< The share of samples at full scale, 0 to 1. */
    float carrier_share;   /**< The share of the time with a Manchester carrier, 0 to 1. */
    acr_bit_rate bit_rate; /**< The nominal rate nearer to that carrier's; ACR_BIT_RATE_AUTO if there was none, and the
                              rest is 0. */
    float ebn0_db;         /**< Energy of a bit over the noise density, in the band heard. Frames need about 7 dB. */
    float clock_error;     /**< The carrier's speed over the nominal, less 1: 0.01 is 1% fast. */
} acr_signal;

/** The carrier's own rate in bit/s, which may be anything from 1800 to 12000. 0 if there was no carrier. */
ACR_API float acr_signal_measured_rate(const acr_signal *signal);

ACR_END_DECLS

#endif
