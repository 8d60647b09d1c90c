/* Waiting for events, and keeping the reader awake meanwhile. The calls are public: see <acrkit/link.h>. */
#ifndef ACR_LINK_WAITING_H
#define ACR_LINK_WAITING_H

#include "sdk/link/probing.h"

/* What one wait leaves to the next. Only the thread that holds the link touches it, but any may read `gave_up`. */
typedef struct acr_vigil {
    acr_goal goal;
    bool reaching; /* for `goal` */

    /* The jack may hold earbuds, so a reader that has never been heard gets one attempt. That is renewed when the
     * audio status changes or the app sends a command. */
    atomic_bool gave_up;
    uint64_t sounded_before_ms;
    unsigned audio_changes, commands;
} acr_vigil;

#endif
