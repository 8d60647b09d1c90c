/* The kind of a card, as far as its ATR tells. */
#ifndef ACR_CARDS_GUESS_H
#define ACR_CARDS_GUESS_H

#include "sdk/cards/driver.h"

/* Whether the card's ATR rules out a card of this kind whose bytes reach `end`. */
bool acr_atr_rules_out(const acr_card *card, const acr_kind_info *info, uint32_t end);

#endif
