/* The kinds of FeliCa card. */
#ifndef ACR_CARDS_FELICA_H
#define ACR_CARDS_FELICA_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_felica_kinds[];

#endif
