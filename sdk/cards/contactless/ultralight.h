/* The kinds of MIFARE Ultralight. */
#ifndef ACR_CARDS_ULTRALIGHT_H
#define ACR_CARDS_ULTRALIGHT_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_ultralight_kinds[];

#endif
