/* The messages that a virtual reader makes of a swiped card. */
#ifndef ACR_SIM_STRIPE_H
#define ACR_SIM_STRIPE_H

#include "sdk/sim/vault.h"

typedef struct acr_sim_stripe {
    /* Each track is its text with sentinels, or NULL if it fails to read. A `track1` that does not start with % is
     * JIS II, which is given without sentinels. */
    const char *track1, *track2;
    bool battery_low;
    bool quirks; /* the `swipe-quirks` option */
} acr_sim_stripe;

/* Whether a card can hold these tracks. */
bool acr_sim_tracks_fit(const char *track1, const char *track2);

/* The message for a swipe of tracks that fit: 50, 51, or the Result FA or F9 when DUKPT has no key to give. */
void acr_sim_stripe_message(acr_sim_vault *vault, const acr_sim_stripe *card, acr_message *message);

#endif
