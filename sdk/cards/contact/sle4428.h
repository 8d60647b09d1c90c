/* The kinds of the SLE4428 family. */
#ifndef ACR_CARDS_SLE4428_H
#define ACR_CARDS_SLE4428_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_sle4428_kinds[];

#endif
