#include "sdk/link/service/trace.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/link/handle.h"

enum { LONGEST_LINE = 96 };

void acr_trace(acr_reader *reader, const char *format, ...)
{
    acr_tracer *tracer = &reader->tracer;
    if (!tracer->handler)
        return;
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&tracer->mutex);
    acr_trace_handler handler = tracer->handler;
    if (handler)
        handler(tracer->context, acr_reader_time_ms(reader), line);
    pthread_mutex_unlock(&tracer->mutex);
}

void acr_reader_set_trace(acr_reader *reader, acr_trace_handler handler, void *context)
{
    if (!reader)
        return;
    pthread_mutex_lock(&reader->tracer.mutex);
    reader->tracer.handler = handler;
    reader->tracer.context = context;
    pthread_mutex_unlock(&reader->tracer.mutex);
}

acr_status acr_reader_get_counters(const acr_reader *reader, acr_counters *counters)
{
    if (!reader || !counters || counters->size < sizeof counters->size)
        return ACR_ERR_ARG;
    const acr_counts *counts = &reader->counts;
    const acr_counters now = {.size = counters->size,
                              .wakes = counts->wakes,
                              .requests = counts->requests,
                              .retries = counts->retries,
                              .probes = counts->probes,
                              .unknown_outcomes = counts->unknown_outcomes,
                              .frames = counts->frames,
                              .damaged_frames = counts->damaged_frames,
                              .swipes = counts->swipes,
                              .dropped_swipes = reader->events.dropped,
                              .latency_ms = reader->peer.latency_ms,
                              .ebn0_db = counts->ebn0_db,
                              .clock_error = counts->clock_error};
    memcpy(counters, &now, acr_min_size(now.size, sizeof now));
    return ACR_OK;
}
