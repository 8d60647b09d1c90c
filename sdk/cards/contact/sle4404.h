/* The kinds of the SLE4404 family. */
#ifndef ACR_CARDS_SLE4404_H
#define ACR_CARDS_SLE4404_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_sle4404_kinds[];

#endif
