/* NDEF on a MIFARE Classic, after NXP's AN1304: a list of TLVs runs through the sectors that the directory names. */
#ifndef ACR_NDEF_CLASSIC_TAG_H
#define ACR_NDEF_CLASSIC_TAG_H

#include "sdk/cards/ndef/mapping.h"

extern const acr_ndef_mapping acr_ndef_on_classic;

#endif
