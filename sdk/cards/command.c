#include "sdk/cards/command.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/guard.h"

enum { MAX_DATA = 255, MAX_LE = 256, MAX_TRIES = 3, RESPONSE_ROOM = 512, READER_CLASS = 0xFF };

static size_t build(const acr_command *command, const acr_command_args *args, uint8_t *apdu)
{
    size_t length = 4;
    apdu[0] = command->cla;
    apdu[1] = command->ins;
    acr_store_be(apdu + 2, 2, args->p1p2);
    if (args->data_length) {
        apdu[length++] = (uint8_t)args->data_length;
        memcpy(apdu + length, args->data, args->data_length);
        length += args->data_length;
    }
    if (args->le != ACR_NO_LE)
        apdu[length++] = (uint8_t)args->le;
    return length;
}

static acr_status transmit(acr_card *card, const acr_command *command, const uint8_t *apdu, size_t length,
                           uint8_t response[RESPONSE_ROOM], size_t *response_length)
{
    acr_status status = acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    unsigned tries = 0;
    do
        status =
            acr_guard_transmit(card, command->effect, false, apdu, length, response, RESPONSE_ROOM, response_length);
    while (++tries < MAX_TRIES && command->repeatable && status == ACR_ERR_OUTCOME_UNKNOWN);
    /* ACR_ERR_CARD_OFF would tell the caller that the card never got the command. After a repeat that is not certain,
     * because an earlier try may have reached it. */
    return acr_card_end(card, tries > 1 && status == ACR_ERR_CARD_OFF ? ACR_ERR_OUTCOME_UNKNOWN : status);
}

acr_status acr_card_call(acr_card *card, const acr_command *command, const acr_command_args *args, uint8_t *out,
                         size_t capacity, size_t *out_length)
{
    if (!card || args->data_length > MAX_DATA || (args->data_length && !args->data) || (capacity && !out) ||
        (args->le > MAX_LE && args->le != ACR_NO_LE))
        return ACR_ERR_ARG;
    uint8_t apdu[5 + MAX_DATA + 1], response[RESPONSE_ROOM];
    size_t length = 0;
    acr_status status = transmit(card, command, apdu, build(command, args, apdu), response, &length);
    if (status == ACR_OK && (card->sw & (command->any_sw2 ? 0xFF00 : 0xFFFF)) != 0x9000)
        status = ACR_ERR_CARD;
    size_t data_length = status == ACR_OK ? length - 2 : 0;
    if (!capacity && command->cla == READER_CLASS)
        data_length = 0;
    if (status == ACR_OK)
        status = data_length > capacity ? ACR_ERR_PROTOCOL
                                        : acr_bytes_give(response, data_length, out, capacity, out_length);
    acr_wipe(apdu, sizeof apdu);
    acr_wipe(response, sizeof response);
    return status == ACR_ERR_BUFFER ? ACR_ERR_PROTOCOL : status;
}

acr_status acr_card_send(acr_card *card, const acr_command *command, uint16_t p1p2, const uint8_t *data, size_t length)
{
    if (!length)
        return ACR_ERR_ARG;
    return acr_card_call(card, command, &(acr_command_args){p1p2, data, length, ACR_NO_LE}, NULL, 0, NULL);
}

acr_status acr_card_fetch(acr_card *card, const acr_command *command, uint16_t p1p2, uint8_t *out, size_t length)
{
    if (length && !out)
        return ACR_ERR_ARG;
    uint8_t data[MAX_LE];
    size_t got = 0;
    acr_status status =
        acr_card_call(card, command, &(acr_command_args){p1p2, NULL, 0, length}, data, sizeof data, &got);
    bool enough = got == length || (got > length && command->cla == READER_CLASS);
    if (status == ACR_OK)
        status = enough ? acr_bytes_give(data, length, out, length, NULL) : ACR_ERR_PROTOCOL;
    acr_wipe(data, sizeof data);
    return status;
}
