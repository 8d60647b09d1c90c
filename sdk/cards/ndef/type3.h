/* NDEF on FeliCa, which is NFC Forum type 3: a block of attributes, then the message. */
#ifndef ACR_NDEF_TYPE3_H
#define ACR_NDEF_TYPE3_H

#include "sdk/cards/ndef/mapping.h"

extern const acr_ndef_mapping acr_ndef_on_type3;

#endif
