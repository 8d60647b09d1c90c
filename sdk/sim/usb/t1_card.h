/* A card's side of T=1. ISO/IEC 7816-3, 11.6. */
#ifndef ACR_SIM_USB_T1_CARD_H
#define ACR_SIM_USB_T1_CARD_H

#include "sdk/sim/slot.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/t1_block.h"

typedef struct acr_sim_t1_card {
    bool crc;
    uint8_t ifsc, ifsd;
    bool send_number, receive_number;
    bool wants_time;    /* it has sent a WTX request, and holds the response back */
    bool sent_standing; /* `sent` is not yet acknowledged */
    acr_t1_block sent;  /* its last I-block */
    size_t response_length, response_sent;
    unsigned commands;
    size_t command_length;
    uint8_t command[ACR_MAX_APDU];
} acr_sim_t1_card;

void acr_sim_t1_reset(acr_sim_t1_card *card, bool crc, uint8_t ifsc);

/* Takes whatever bytes arrived, and runs a completed command in `slot`. Returns the answer's length; 0 for none. */
size_t acr_sim_t1_answer(acr_sim_t1_card *card, acr_sim_slot *slot, const uint8_t *bytes, size_t length,
                         uint8_t out[ACR_T1_MAX_BLOCK]);

#endif
