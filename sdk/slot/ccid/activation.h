/* The cold reset: whatever of voltage, PPS and parameters the reader leaves to the host. ISO/IEC 7816-3, 6 and 9. */
#ifndef ACR_SLOT_CCID_ACTIVATION_H
#define ACR_SLOT_CCID_ACTIVATION_H

#include "sdk/slot/ccid/ccid_slot.h"

/* Resets the card, and chooses its voltage, protocol and rate. */
acr_status acr_ccid_activate(acr_ccid_slot *slot, uint8_t atr[ACR_MAX_ATR], size_t *atr_length);

/* Finds out whether there is a card by powering it, and leaves it off. */
acr_status acr_ccid_probe(acr_ccid_slot *slot, acr_presence *presence);

#endif
