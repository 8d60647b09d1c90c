/* An APDU over USB, at whichever level the reader works: TPDUs of T=0 or T=1, short APDUs, or chained long ones. */
#ifndef ACR_SLOT_CCID_CCID_APDU_H
#define ACR_SLOT_CCID_CCID_APDU_H

#include "sdk/slot/ccid/ccid_usb.h"

/* The carrier's `activated`, and the handle's `transmit`. */
void acr_usb_slot_activated(acr_ccid_slot *slot);
acr_status acr_usb_slot_transmit(void *context, const uint8_t *command, size_t command_length, uint8_t *response,
                                 size_t capacity, size_t *response_length);

#endif
