/* The host's side of T=1 (ISO/IEC 7816-3, 11.6), over a function that trades one block for another. */
#ifndef ACR_SLOT_T1_H
#define ACR_SLOT_T1_H

#include "sdk/slot/iso7816/t1_block.h"

/* The card may ask for more time this often in one APDU. */
enum { ACR_MAX_TIME_EXTENSIONS = 10000 };

typedef struct acr_t1_line {
    void *context;
    /* `wait` is 0, or a multiple of the block waiting time. ACR_ERR_CARD_MUTE if no block came, and
     * ACR_ERR_CARD_PROTOCOL if one came with a parity error; any other failure ends the APDU. */
    acr_status (*trade)(void *context, const uint8_t *block, size_t length, uint8_t wait, const uint8_t **answer,
                        size_t *answer_length);
} acr_t1_line;

/* Fill in the first group after each reset, and zero the rest. */
typedef struct acr_t1 {
    acr_t1_line line;
    bool crc;
    uint8_t initial_ifsc;
    uint8_t max_ifs; /* what the reader can carry, which is also the IFSD to offer */
    bool ifsd_known; /* to the card */

    uint8_t ifsc; /* if the card has changed it */
    bool send_number, receive_number;
    bool out_of_step; /* the last APDU was abandoned */
} acr_t1;

/* The card carries the command out at most once. If it may have done so and the response could not be had, the result
 * is ACR_ERR_OUTCOME_UNKNOWN, or ACR_ERR_CARD_REMOVED; ACR_ERR_CARD_PROTOCOL means that it did not. */
acr_status acr_t1_transmit(acr_t1 *t1, const uint8_t *command, size_t command_length, uint8_t *response,
                           size_t capacity, size_t *response_length);

#endif
