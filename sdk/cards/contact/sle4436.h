/* The kinds of the SLE4436 family of prepaid cards. */
#ifndef ACR_CARDS_SLE4436_H
#define ACR_CARDS_SLE4436_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_sle4436_kinds[];

#endif
