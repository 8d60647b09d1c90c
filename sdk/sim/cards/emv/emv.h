/* A virtual bank card with both interfaces, and one payment application that holds the test card's number.
 * With contacts it has a PSE and shows its records at once. Without, it has a PPSE and wants GET PROCESSING OPTIONS
 * first. Real cards differ in the same ways. It has no keys, so it makes no cryptogram and checks no PIN. */
#ifndef ACR_SIM_CARDS_EMV_H
#define ACR_SIM_CARDS_EMV_H

#include "sdk/sim/card.h"

extern const acr_sim_card_kind acr_sim_emv;

/* After a reset, switches the card to its contactless interface. Returns the length of the ATR that it has there. */
size_t acr_sim_emv_enter_field(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR]);

#endif
