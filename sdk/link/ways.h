/* The ways to wake a reader, and the order to try them in. docs/link.md says why each is there. */
#ifndef ACR_LINK_WAYS_H
#define ACR_LINK_WAYS_H

#include "sdk/link/wire.h"

typedef enum acr_way_name {
    ACR_WAY_QUICK,
    ACR_WAY_PLAIN,
    ACR_WAY_OTHER_RATE,
    ACR_WAY_BOTH_TONES,
    ACR_WAY_OLDER_TONE,
    ACR_WAY_FIRST_OF_TWO,
    ACR_WAY_SECOND_OF_TWO
} acr_way_name;

typedef enum acr_way_step { ACR_STEP_END, ACR_STEP_TONE, ACR_STEP_OLDER_TONE, ACR_STEP_SLEEP } acr_way_step;

enum { ACR_CALL_INTERVAL_MS = 100 };

typedef struct acr_way {
    acr_way_step steps[3];
    /* After the steps, a probe goes out every ACR_CALL_INTERVAL_MS between these two times. */
    uint16_t first_call_ms, last_call_ms;
    uint16_t listen_ms; /* how long the last of them waits at least */
    uint16_t needs_ms;  /* with less time left than this, the way is not begun */
    bool other_rate;    /* the probes are at the other bit rate */
    acr_way_name next;  /* if this one fails */
    /* The way that the next wake begins with. */
    acr_way_name after_success, after_failure;
} acr_way;

const acr_way *acr_way_get(acr_way_name name);

/* What to play for one of its steps, once the step before has ended. */
acr_sound acr_way_sound(const acr_reader *reader, const acr_way *way, unsigned step);

#endif
