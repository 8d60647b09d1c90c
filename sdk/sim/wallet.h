/* The cards that a virtual reader has seen. Each keeps its contents while it is out of the slot. */
#ifndef ACR_SIM_WALLET_H
#define ACR_SIM_WALLET_H

#include <acrkit/sim.h>

#include "sdk/sim/card.h"

typedef struct acr_sim_owned_card {
    acr_sim_card card;
    struct acr_sim_owned_card *next;
} acr_sim_owned_card;

/* The reader's one card of this kind, made as from the factory if need be. NULL if memory runs out. */
acr_sim_card *acr_sim_own_card(acr_sim *sim, const acr_sim_card_kind *kind);

void acr_sim_free_cards(acr_sim *sim);

#endif
