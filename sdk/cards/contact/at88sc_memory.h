/* The kinds of AT88SC153 and AT88SC1608. */
#ifndef ACR_CARDS_AT88SC_MEMORY_H
#define ACR_CARDS_AT88SC_MEMORY_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_at88sc_kinds[];

#endif
