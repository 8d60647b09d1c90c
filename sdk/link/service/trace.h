/* The counters and the trace. */
#ifndef ACR_LINK_TRACE_H
#define ACR_LINK_TRACE_H

#include <pthread.h>
#include <stdatomic.h>

#include <acrkit/trace.h>

/* Any thread may add to these. acr_counters describes them. */
typedef struct acr_counts {
    atomic_uint wakes, requests, retries, probes, unknown_outcomes;
    atomic_uint frames, damaged_frames, swipes;
    atomic_uint secrets; /* changes when a frame that may hold card data or keys is noticed */
    _Atomic float ebn0_db, clock_error;
} acr_counts;

typedef struct acr_tracer {
    pthread_mutex_t mutex;
    _Atomic(acr_trace_handler) handler;
    void *context;
} acr_tracer;

/* Never from the audio thread, and never with a payload or its length. */
__attribute__((format(printf, 2, 3))) void acr_trace(acr_reader *reader, const char *format, ...);

#endif
