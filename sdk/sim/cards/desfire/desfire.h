/* The virtual DESFire EV1 cards: one with a free file and factory keys, and one with an application for each cipher. */
#ifndef ACR_SIM_DESFIRE_H
#define ACR_SIM_DESFIRE_H

#include "sdk/sim/card.h"

extern const acr_sim_card_kind acr_sim_desfire, acr_sim_desfire_keyed;

#endif
