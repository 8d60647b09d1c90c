/* The state of a CCID slot on USB. ccid_bulk.c moves its messages, ccid_apdu.c its APDUs, and ccid_usb.c makes the
 * handle. */
#ifndef ACR_SLOT_CCID_USB_H
#define ACR_SLOT_CCID_USB_H

#include <acrkit/ccid.h>
#include <stdatomic.h>

#include "sdk/slot/ccid/ccid_slot.h"
#include "sdk/slot/iso7816/t1.h"

typedef struct acr_usb_slot {
    acr_ccid_slot ccid;
    acr_ccid_transport transport;
    acr_ccid_device device;
    acr_t1 t1;
    atomic_bool cancelled;
    bool answer_owed; /* the last request may have reached the reader, and its answer has not come */
    size_t max_data;  /* in one message */
    size_t buffer_size;
    uint8_t buffer[];
} acr_usb_slot;

#endif
