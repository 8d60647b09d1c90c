/* NDEF on an NFC Forum type 4 tag: a capability file names the file that holds a length and the message. */
#ifndef ACR_NDEF_TYPE4_H
#define ACR_NDEF_TYPE4_H

#include "sdk/cards/ndef/mapping.h"

extern const acr_ndef_mapping acr_ndef_on_type4;

#endif
