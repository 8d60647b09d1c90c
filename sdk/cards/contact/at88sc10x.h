/* The kinds of the AT88SC101 family. */
#ifndef ACR_CARDS_AT88SC10X_H
#define ACR_CARDS_AT88SC10X_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_at88sc10x_kinds[];

#endif
