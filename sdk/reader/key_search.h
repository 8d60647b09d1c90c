/* Finding out which of a run's keys is the reader's master key, by choosing the key for each authentication.
 *
 * A reader that has lost its challenge, say to a wake when the phone's app restarted, refuses the right key just as it
 * does a wrong one. So a key is ruled out only when it has been refused again, over a fresh challenge. */
#ifndef ACR_READER_KEY_SEARCH_H
#define ACR_READER_KEY_SEARCH_H

#include "sdk/reader/plan.h"

enum { ACR_KEY_NAMES = ACR_HELD_IPEK + 1 };

typedef struct acr_key_search {
    acr_key_held trying;
    uint8_t refusals[ACR_KEY_NAMES]; /* by acr_key_held, since the search began */
    acr_status unclear_refusal;      /* the last refusal whose code may have another cause than a wrong key */
    bool proved_any;                 /* the reader has proved a key at some time in this run */
} acr_key_search;

/* Forgets all refusals. */
void acr_key_search_begin(acr_key_search *search, acr_key_held likeliest);

/* Counts a refusal of the key being tried, and chooses the next. False when every key has been ruled out. */
bool acr_key_search_next(acr_key_search *search, const acr_plan *plan, acr_status refusal);

#endif
