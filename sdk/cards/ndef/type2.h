/* NDEF on the Ultralight family, which is NFC Forum type 2: a capability container in page 3, then a list of TLVs. */
#ifndef ACR_NDEF_TYPE2_H
#define ACR_NDEF_TYPE2_H

#include "sdk/cards/ndef/mapping.h"

extern const acr_ndef_mapping acr_ndef_on_type2;

#endif
