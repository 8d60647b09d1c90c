/* Every kind of card, gathered from the tables of the families. */
#ifndef ACR_CARDS_KINDS_H
#define ACR_CARDS_KINDS_H

#include "sdk/cards/driver.h"

/* Never NULL: a value that is not listed gets the description of ACR_KIND_UNKNOWN. */
const acr_kind_info *acr_kind_describe(acr_kind kind);

acr_family acr_kind_family(acr_kind kind);

#endif
