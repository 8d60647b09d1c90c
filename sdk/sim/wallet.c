#include "sdk/sim/wallet.h"

#include <stdlib.h>

#include "sdk/sim/sim.h"

static void free_card(acr_sim_owned_card *owned)
{
    acr_wipe(owned->card.stored, owned->card.kind->stored_size);
    acr_wipe(owned->card.session, owned->card.kind->session_size);
    free(owned->card.stored);
    free(owned->card.session);
    free(owned);
}

acr_sim_card *acr_sim_own_card(acr_sim *sim, const acr_sim_card_kind *kind)
{
    acr_sim_owned_card **place = &sim->cards;
    for (; *place; place = &(*place)->next)
        if ((*place)->card.kind == kind)
            return &(*place)->card;
    acr_sim_owned_card *owned = calloc(1, sizeof *owned);
    if (!owned)
        return NULL;
    owned->card = (acr_sim_card){kind, calloc(kind->stored_size + 1, 1), calloc(kind->session_size + 1, 1)};
    if (!owned->card.stored || !owned->card.session) {
        free_card(owned);
        return NULL;
    }
    kind->format(&owned->card);
    *place = owned;
    return &owned->card;
}

void acr_sim_free_cards(acr_sim *sim)
{
    for (acr_sim_owned_card *next; sim->cards; sim->cards = next) {
        next = sim->cards->next;
        free_card(sim->cards);
    }
}
