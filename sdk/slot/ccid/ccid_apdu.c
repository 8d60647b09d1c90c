#include "sdk/slot/ccid/ccid_apdu.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/ccid/activation.h"
#include "sdk/slot/ccid/ccid_handle.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/t0.h"

typedef struct apdu_call {
    const uint8_t *command;
    size_t command_length;
    uint8_t *response;
    size_t capacity, *response_length;
} apdu_call;

static acr_status trade(void *context, const uint8_t *block, size_t length, uint8_t wait, const uint8_t **answer,
                        size_t *answer_length)
{
    acr_ccid_slot *slot = context;
    acr_ccid_message got, request = {.type = ACR_CCID_XFR_BLOCK, .fields = {wait}, .data = block, .length = length};
    acr_status status = acr_ccid_call(slot, request, &got);
    if (status == ACR_OK) {
        *answer = got.data;
        *answer_length = got.length;
    }
    return status;
}

static acr_status trade_block(void *context, const uint8_t *block, size_t length, uint8_t wait, const uint8_t **answer,
                              size_t *answer_length)
{
    const acr_ccid_slot *slot = context;
    acr_status status = trade(context, block, length, wait, answer, answer_length);
    bool damaged = slot->error == ACR_SLOT_ERROR_XFR_PARITY_ERROR || slot->error == ACR_SLOT_ERROR_XFR_OVERRUN;
    return damaged ? ACR_ERR_CARD_PROTOCOL : status;
}

static acr_status trade_bytes(void *context, const uint8_t *bytes, size_t length, const uint8_t **answer,
                              size_t *answer_length)
{
    return trade(context, bytes, length, 0, answer, answer_length);
}

void acr_usb_slot_activated(acr_ccid_slot *slot)
{
    acr_usb_slot *usb = (acr_usb_slot *)slot;
    size_t max_ifs = acr_min_size(ACR_T1_MAX_IFS, usb->max_data - ACR_T1_OVERHEAD);
    if (usb->device.max_ifsd)
        max_ifs = acr_min_size(max_ifs, usb->device.max_ifsd);
    usb->t1 = (acr_t1){
        .line = {slot, trade_block}, .max_ifs = (uint8_t)max_ifs, .ifsd_known = slot->features & ACR_CCID_AUTO_IFSD};
}

/* The slot's state is asked for first. Once a block has been sent, a card that had no power cannot be told from one
 * that lost it while carrying out the command. */
static acr_status transmit_t1(acr_usb_slot *usb, const apdu_call *call)
{
    const acr_contact_parameters *parameters = &usb->ccid.parameters;
    acr_ccid_message state;
    acr_status status = acr_ccid_call(&usb->ccid, (acr_ccid_message){.type = ACR_CCID_GET_SLOT_STATUS}, &state);
    if (status != ACR_OK)
        return status;
    if (acr_ccid_presence(&state) != ACR_CARD_POWERED)
        return acr_ccid_presence(&state) == ACR_CARD_ABSENT ? ACR_ERR_CARD_REMOVED : ACR_ERR_CARD_OFF;
    usb->t1.crc = parameters->crc;
    usb->t1.initial_ifsc = parameters->ifsc ? parameters->ifsc : ACR_T1_DEFAULT_IFS;
    return acr_t1_transmit(&usb->t1, call->command, call->command_length, call->response, call->capacity,
                           call->response_length);
}

static acr_status send_link(acr_usb_slot *usb, unsigned chain, const uint8_t *data, size_t length,
                            acr_ccid_message *answer)
{
    acr_ccid_message request = {
        .type = ACR_CCID_XFR_BLOCK, .fields = {0, (uint8_t)chain}, .data = data, .length = length};
    return acr_ccid_call(&usb->ccid, request, answer);
}

/* CCID 1.1, 6.1.4. `answer` is the first part of the response. */
static acr_status send_chain(acr_usb_slot *usb, const apdu_call *call, acr_ccid_message *answer)
{
    for (size_t sent = 0;;) {
        size_t length = acr_min_size(call->command_length - sent, usb->max_data);
        bool more = sent + length < call->command_length;
        unsigned chain = (more ? ACR_CCID_CHAIN_MORE : 0U) | (sent ? ACR_CCID_CHAIN_CONTINUED : 0U);
        acr_status status = send_link(usb, chain, call->command + sent, length, answer);
        if (status != ACR_OK || !more || answer->fields[ACR_CCID_DETAIL] != ACR_CCID_CHAIN_NEXT)
            return status;
        sent += length;
    }
}

/* CCID 1.1, 6.2.1. A response that does not fit is still read to its end. */
static acr_status receive_chain(acr_usb_slot *usb, const apdu_call *call, acr_ccid_message *answer)
{
    for (size_t received = 0;;) {
        uint8_t chain = answer->fields[ACR_CCID_DETAIL];
        bool in_order = (chain & ~ACR_CCID_CHAIN_MORE) == (received ? ACR_CCID_CHAIN_CONTINUED : 0);
        if (!in_order || (!answer->length && chain & ACR_CCID_CHAIN_MORE) ||
            received + answer->length > ACR_MAX_RESPONSE)
            return ACR_ERR_PROTOCOL;
        if (received + answer->length <= call->capacity)
            memcpy(call->response + received, answer->data, answer->length);
        *call->response_length = received += answer->length;
        if (!(chain & ACR_CCID_CHAIN_MORE))
            return received <= call->capacity ? ACR_OK : ACR_ERR_BUFFER;
        acr_status status = send_link(usb, ACR_CCID_CHAIN_NEXT, NULL, 0, answer);
        if (status != ACR_OK)
            return status == ACR_ERR_CARD_REMOVED ? status : ACR_ERR_OUTCOME_UNKNOWN;
    }
}

static acr_status transmit_chained(acr_usb_slot *usb, const apdu_call *call)
{
    acr_ccid_message answer;
    acr_status status = send_chain(usb, call, &answer);
    return status == ACR_OK ? receive_chain(usb, call, &answer) : status;
}

static acr_status transmit_plain(acr_usb_slot *usb, const apdu_call *call)
{
    const acr_t0_line line = {&usb->ccid, trade_bytes};
    const uint8_t *answer = NULL;
    size_t length = 0;
    acr_status status = usb->ccid.features & ACR_CCID_LEVEL_TPDU
                            ? acr_t0_transmit(&line, call->command, call->command_length, &answer, &length)
                            : trade_bytes(&usb->ccid, call->command, call->command_length, &answer, &length);
    return status == ACR_OK ? acr_bytes_give(answer, length, call->response, call->capacity, call->response_length)
                            : status;
}

static acr_status route(acr_usb_slot *usb, const apdu_call *call)
{
    const acr_ccid_slot *slot = &usb->ccid;
    bool asks_info = acr_ccid_is_info_command(call->command, call->command_length);
    if (slot->features & ACR_CCID_LEVEL_TPDU && slot->power == ACR_CCID_ON &&
        slot->parameters.protocol == ACR_PROTOCOL_T1 && !asks_info)
        return transmit_t1(usb, call);
    acr_status status =
        slot->features & ACR_CCID_LEVEL_EXTENDED_APDU ? transmit_chained(usb, call) : transmit_plain(usb, call);
    bool unsent = status == ACR_ERR_ARG; /* then `answer_owed` is about an earlier request */
    return status != ACR_OK && usb->answer_owed && !asks_info && !unsent ? ACR_ERR_OUTCOME_UNKNOWN : status;
}

/* A slot without a card switch reports only that there is no power, so it is probed to learn whether the card has
 * gone. */
static acr_status explain_lost_power(acr_ccid_slot *slot, const uint8_t *command)
{
    acr_status if_absent = slot->power == ACR_CCID_OFF ? ACR_ERR_NO_CARD : ACR_ERR_CARD_REMOVED;
    acr_status if_present = acr_ccid_note_lost_power(slot, command);
    acr_presence presence = ACR_CARD_PRESENT;
    if (slot->no_card_switch)
        acr_ccid_probe(slot, &presence);
    return presence == ACR_CARD_ABSENT ? if_absent : if_present;
}

acr_status acr_usb_slot_transmit(void *context, const uint8_t *command, size_t command_length, uint8_t *response,
                                 size_t capacity, size_t *response_length)
{
    acr_usb_slot *usb = context;
    acr_status status = acr_ccid_admit(&usb->ccid, command);
    if (status != ACR_OK)
        return status;
    status = route(usb, &(apdu_call){command, command_length, response, capacity, response_length});
    return status == ACR_ERR_CARD_OFF ? explain_lost_power(&usb->ccid, command) : status;
}
