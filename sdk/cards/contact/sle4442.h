/* The kinds of the SLE4442 family. */
#ifndef ACR_CARDS_SLE4442_H
#define ACR_CARDS_SLE4442_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_sle4442_kinds[];

#endif
