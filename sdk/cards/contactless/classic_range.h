/* The kinds of MIFARE Classic. */
#ifndef ACR_CARDS_CLASSIC_RANGE_H
#define ACR_CARDS_CLASSIC_RANGE_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_classic_kinds[];

#endif
