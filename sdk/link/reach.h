/* Getting the reader awake and in step with us: a state machine that docs/link.md draws. The caller holds the link.
 *
 * The state lives in the handle and advancing it never blocks. So a wait for events can return in the middle of a
 * wake, and the next wait or command carries the same wake on. */
#ifndef ACR_LINK_REACH_H
#define ACR_LINK_REACH_H

#include "sdk/link/probing.h"
#include "sdk/link/ways.h"

typedef enum acr_reach_state {
    ACR_REACH_IDLE,
    ACR_REACH_GLANCING,  /* one short probe, in case a reader that we have never met is awake */
    ACR_REACH_CHECKING,  /* patient probes, to a reader that may be awake */
    ACR_REACH_WAKING,    /* the tones of one way to wake it */
    ACR_REACH_CALLING,   /* that way's probes */
    ACR_REACH_LINGERING, /* a few more, as something was heard */
    ACR_REACH_SEARCHING  /* probes at both rates in turn, when no tone is possible or there is no time for one */
} acr_reach_state;

typedef struct acr_reach {
    acr_reach_state state;
    acr_probing probing;
    unsigned signs_of_life; /* input.signs_of_life when the glance or the calls began */
    unsigned commands;      /* how often acr_reach_run() has been called */

    acr_way_name habit, way; /* the way that a wake begins with, and the one being tried */
    unsigned steps_posted;
    uint64_t steps_ended_ms;
    acr_bit_rate other_rate;

    /* When the state was last advanced, to tell if it is out of date. */
    uint64_t advanced_ms;
    unsigned audio_changes;
} acr_reach;

/* Returns false if the goal is met already. Otherwise call acr_reach_advance() until it returns true. */
bool acr_reach_start(acr_reader *reader, acr_goal *goal);

/* Does what is due, and lets no time pass. Returns true at the end, with the outcome in `status`. */
bool acr_reach_advance(acr_reader *reader, acr_goal *goal, acr_status *status);

/* Whether a wake or a probe was left off so recently that it can be carried on. */
bool acr_reach_is_under_way(const acr_reader *reader);

/* Starts, and advances to the end. */
acr_status acr_reach_run(acr_reader *reader, acr_goal *goal);

#endif
