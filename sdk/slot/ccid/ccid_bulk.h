/* One CCID request and its answer on the bulk pipes, always for slot 0. Time is counted in timed-out reads. */
#ifndef ACR_SLOT_CCID_CCID_BULK_H
#define ACR_SLOT_CCID_CCID_BULK_H

#include "sdk/slot/ccid/ccid_usb.h"

/* The carrier's `exchange` and `pause`. */
acr_status acr_bulk_exchange(acr_ccid_slot *slot, const acr_ccid_message *request, acr_ccid_message *answer);
acr_status acr_bulk_pause(acr_ccid_slot *slot, uint32_t ms);

#endif
