/** @file What went on in the link, for finding faults in the field: counters, a trace, and a recording in memory.
 *  Any thread may make these calls. None waits for a command. */
#ifndef ACRKIT_TRACE_H
#define ACRKIT_TRACE_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

/** Counts since the reader was opened, and the latest measurements. Set `size` to its sizeof. */
typedef struct acr_counters {
    size_t size;
    uint32_t wakes;            /**< Wake tones played. */
    uint32_t requests;         /**< Requests sent, with retries and without probes. */
    uint32_t retries;          /**< Those of them that had been sent before. */
    uint32_t probes;           /**< Queries that the link sent of its own accord. */
    uint32_t unknown_outcomes; /**< Requests that ended in ACR_ERR_OUTCOME_UNKNOWN. */
    uint32_t frames;           /**< Good frames from the reader. */
    uint32_t damaged_frames;
    uint32_t swipes;         /**< That arrived intact. */
    uint32_t dropped_swipes; /**< Those of them that were discarded, grew too old, or overflowed the queue. */
    uint32_t latency_ms;     /**< From the end of a query to the start of its answer; 0 until measured. */
    float ebn0_db;           /**< Of the last good frame; see acr_signal. */
    float clock_error;       /**< Of the same. */
} acr_counters;

/** Read the counters. @return ACR_OK; ACR_ERR_ARG. */
ACR_API acr_status acr_reader_get_counters(const acr_reader *reader, acr_counters *counters);

/** Gets one line for people, whose wording may change, and the time by acr_reader_time_ms(). A line names message
 *  types, Result codes and states. It never holds a payload or its length, and so no card data and no key.
 *  It is called by commands, waits and the listener, one at a time, and never by the audio callback.
 *  It should be quick, and must make no call on the reader or its cards. */
typedef void (*acr_trace_handler)(void *context, uint64_t time_ms, const char *line);

/** Set the trace, or turn it off with NULL. When this returns, the earlier handler is no longer running. */
ACR_API void acr_reader_set_trace(acr_reader *reader, acr_trace_handler handler, void *context);

/** The bytes that a recording of this many seconds takes, at the rate that acr_reader_sample_rate() gives. */
#define ACR_RECORDING_SIZE(sample_rate, seconds) (44 + (size_t)6 * (sample_rate) * (seconds))

/** Record into @p wav, until it is full or 4 GiB are used: a 16-bit WAV file of left, right and microphone. Unlike the
 *  `tap` option, this also works when capture and render have threads of their own. @p wav must last until the
 *  recording is stopped or the reader closed. @return ACR_OK; ACR_ERR_STATE if one is running; ACR_ERR_ARG. */
ACR_API acr_status acr_reader_start_recording(acr_reader *reader, uint8_t *wav, size_t capacity);

/** Finish the recording, and store the file's @p length.
 *  @param[out] may_hold_secrets Whether a swipe was noticed in it, or an APDU or a step of provisioning was under way.
 *  If so, do not pass it on, and wipe it. A swipe too distorted to notice, or speech near a headset, is not detected.
 *  @return ACR_OK; ACR_ERR_STATE if none is running; ACR_ERR_ARG. */
ACR_API acr_status acr_reader_stop_recording(acr_reader *reader, size_t *length, bool *may_hold_secrets);

ACR_END_DECLS

#endif
