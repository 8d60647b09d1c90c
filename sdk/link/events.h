/* The bounded queue of events. Putting takes no lock, so the audio thread may do it. */
#ifndef ACR_LINK_EVENTS_H
#define ACR_LINK_EVENTS_H

#include <stdatomic.h>

#include <acrkit/link.h>

#include "sdk/base/system.h"

typedef struct acr_events {
    _Atomic uint64_t serial; /* orders the swipes and the notices together */

    struct acr_queued_swipe {
        uint64_t serial, time_ms, wall_ms;
        size_t length;
        uint8_t frame[ACR_MAX_FRAME];
    } swipes[ACR_MAX_QUEUED_SWIPES];
    atomic_uint swipes_put, swipes_taken;

    /* One place for each other kind, so that none can crowd out a swipe or the latest news. */
    struct acr_notice {
        _Atomic uint64_t serial_and_status; /* 0 when empty */
        _Atomic uint64_t time_ms, wall_ms;
        atomic_uint count;
    } notices[ACR_EVENT_LINK + 1];

    atomic_uint max_age_ms;        /* 0 for none */
    _Atomic uint64_t discarded_ms; /* a swipe that began before this is dropped when it arrives */
    atomic_uint dropped;           /* swipes, for any reason */
    acr_system_flag flag;          /* raised while an event waits */
} acr_events;

/* From the input thread alone. The swipe began to arrive at `start_ms`. */
void acr_events_put_swipe(acr_events *events, const uint8_t *frame, size_t length, uint64_t start_ms, uint64_t time_ms);

/* From any thread. */
void acr_events_notify(acr_events *events, acr_event_kind kind, acr_status status, uint64_t time_ms);

/* The rest are for one thread at a time: hold turns.mutex. */

/* Passes over what is too old. False if there is none. */
bool acr_events_take(acr_events *events, uint64_t now_ms, acr_event *event);

/* Drops every swipe and all news of one, and returns how many swipes there were. */
uint32_t acr_events_discard_swipes(acr_events *events, uint64_t now_ms);

/* Drops the waiting notice of this kind. */
void acr_events_forget(acr_events *events, acr_event_kind kind);

/* Brings the flag up to date. The audio thread cannot, as that is a system call. */
void acr_events_signal(acr_events *events);

#endif
