/* The one routine that builds, sends and checks a card family's commands. It wipes its buffers. */
#ifndef ACR_CARDS_COMMAND_H
#define ACR_CARDS_COMMAND_H

#include "sdk/slot/card.h"

typedef struct acr_command {
    uint8_t cla, ins;
    acr_effect effect;
    bool repeatable; /* changes nothing, or the same thing each time: sent again if the answer is lost */
    bool any_sw2;    /* SW2 carries a result, so SW1 90 alone is success */
} acr_command;

#define ACR_NO_LE SIZE_MAX

typedef struct acr_command_args {
    uint16_t p1p2;
    const uint8_t *data; /* up to 255 bytes, sent with Lc unless data_length is 0 */
    size_t data_length;
    /* The bytes expected back, 0 to 256, or ACR_NO_LE. Both 0 and 256 are sent as 00. */
    size_t le;
} acr_command_args;

/* Follows 61xx and 6Cxx, and stores the response without its status word. A failure leaves `out` and `out_length`
 * untouched. ACR_ERR_CARD for a status word other than 90 00; ACR_ERR_PROTOCOL for more data than `capacity`. */
acr_status acr_card_call(acr_card *card, const acr_command *command, const acr_command_args *args, uint8_t *out,
                         size_t capacity, size_t *out_length);

/* Sends `length` bytes, 1 to 255, and expects none back. Any that a reader's own command gives are ignored. */
acr_status acr_card_send(acr_card *card, const acr_command *command, uint16_t p1p2, const uint8_t *data, size_t length);

/* Expects `length` bytes back, 0 to 256. A reader's own command may give more, such as four whole pages or the
 * protection bytes after the data, and those are ignored. */
acr_status acr_card_fetch(acr_card *card, const acr_command *command, uint16_t p1p2, uint8_t *out, size_t length);

#endif
