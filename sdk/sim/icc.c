#include "sdk/sim/icc.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/messages.h"
#include "sdk/slot/ccid/ccid_slot.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/rate.h"

enum { ACR32_CARD_TYPES = 0x33FF, TYPE_T0 = 0x0C, TYPE_T1 = 0x0D, FIRMWARE_SIZE = 10, INFO_SIZE = 16 };

static bool holds(const acr_sim_slot *slot, acr_sim_interface interface)
{
    return slot->card && slot->card->kind->interface == interface;
}

acr_ccid_message acr_sim_icc_reply(const acr_sim_slot *slot, const acr_ccid_message *request, acr_slot_error error,
                                   const uint8_t *data, size_t length)
{
    uint8_t type = acr_ccid_answer_type(request->type);
    acr_ccid_message answer = {.type = type ? type : ACR_CCID_SLOT_STATUS,
                               .slot = request->slot,
                               .sequence = request->sequence,
                               .data = data,
                               .length = length};
    uint8_t state = slot->powered ? ACR_CCID_ICC_ACTIVE : ACR_CCID_ICC_INACTIVE;
    answer.fields[ACR_CCID_STATUS] = slot->card && !request->slot ? state : ACR_CCID_ICC_ABSENT;
    if (error != ACR_SLOT_ERROR_NONE) {
        answer.fields[ACR_CCID_STATUS] |= ACR_CCID_FAILED;
        answer.fields[ACR_CCID_ERROR] = (uint8_t)error;
    }
    return answer;
}

acr_ccid_message acr_sim_icc_refuse(const acr_sim_slot *slot, const acr_ccid_message *request, int error)
{
    return acr_sim_icc_reply(slot, request, (acr_slot_error)error, NULL, 0);
}

static acr_ccid_message give(const acr_sim_slot *slot, const acr_ccid_message *request, const uint8_t *data,
                             size_t length)
{
    return acr_sim_icc_reply(slot, request, ACR_SLOT_ERROR_NONE, data, length);
}

static void reset_parameters(acr_sim_icc *icc)
{
    icc->parameters = acr_ccid_parameters_of(&icc->atr, acr_ccid_protocol(icc->atr.protocol));
}

/* Returns the length of the ATR, which is left in icc->reply. */
static size_t reset_card(acr_sim_icc *icc, acr_sim_slot *slot)
{
    size_t length = 0;
    acr_sim_slot_power_on(slot, icc->reply, &length);
    acr_atr_parse(icc->reply, length, &icc->atr);
    reset_parameters(icc);
    return length;
}

static acr_ccid_message power_on(acr_sim_icc *icc, acr_sim_slot *slot, const acr_ccid_message *request)
{
    uint8_t voltage = request->fields[0];
    if (voltage > ACR_VOLTAGE_1V8)
        return acr_sim_icc_refuse(slot, request, ACR_SIM_BAD_SELECTOR);
    size_t length = reset_card(icc, slot);
    unsigned classes = holds(slot, ACR_SIM_MEMORY) ? ACR_CLASS_5V : icc->atr.classes;
    if (length && (!voltage || !classes || classes & 1U << (voltage - 1)))
        return give(slot, request, icc->reply, length);
    acr_sim_slot_power_off(slot);
    return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_ICC_MUTE);
}

static acr_ccid_message give_parameters(acr_sim_icc *icc, const acr_sim_slot *slot, const acr_ccid_message *request)
{
    if (!slot->powered)
        return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_ICC_MUTE);
    acr_ccid_message answer = give(slot, request, icc->reply, acr_ccid_parameters_build(&icc->parameters, icc->reply));
    answer.fields[ACR_CCID_DETAIL] = acr_ccid_protocol_number(icc->parameters.protocol);
    return answer;
}

static acr_ccid_message set_parameters(acr_sim_icc *icc, const acr_sim_slot *slot, const acr_ccid_message *request)
{
    acr_contact_parameters parameters;
    uint8_t protocol = request->fields[0];
    if (!slot->powered || (holds(slot, ACR_SIM_MEMORY) && icc->mute_about_parameters))
        return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_ICC_MUTE);
    if (holds(slot, ACR_SIM_MEMORY))
        return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_CMD_NOT_SUPPORTED);
    if (protocol > 1 || !(icc->atr.protocols & 1U << protocol))
        return acr_sim_icc_refuse(slot, request, ACR_SIM_BAD_SELECTOR);
    if (!acr_ccid_parameters_parse(protocol, request->data, request->length, &parameters))
        return acr_sim_icc_refuse(slot, request, ACR_SIM_BAD_LENGTH);
    if (!acr_rate_f(parameters.fi_di) || !acr_rate_d(parameters.fi_di))
        return acr_sim_icc_refuse(slot, request, ACR_SIM_BAD_FI_DI);
    icc->parameters = parameters;
    return give_parameters(icc, slot, request);
}

static uint16_t card_types(const acr_sim_icc *icc)
{
    return icc->card_types ? icc->card_types : ACR32_CARD_TYPES;
}

static size_t describe_reader(acr_sim_icc *icc, const acr_sim_slot *slot)
{
    const char *firmware = icc->firmware ? icc->firmware : "ACR32-SIM";
    memset(icc->reply, ' ', FIRMWARE_SIZE);
    memcpy(icc->reply, firmware, acr_min_size(strlen(firmware), FIRMWARE_SIZE));
    uint8_t *rest = icc->reply + FIRMWARE_SIZE;
    rest[0] = rest[1] = 0xFF;
    acr_store_be(rest + 2, 2, card_types(icc));
    rest[4] = icc->selected_at == slot->changes ? icc->selected_type : 0;
    rest[5] = slot->powered ? 3 : slot->card != NULL;
    return INFO_SIZE;
}

static acr_ccid_message pass_to_card(acr_sim_slot *slot, const acr_ccid_message *request)
{
    size_t length = 0;
    if (acr_sim_slot_transmit(slot, request->data, request->length, &length) != ACR_OK)
        return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_ICC_MUTE);
    return give(slot, request, slot->response, length);
}

/* SELECT_CARD_TYPE powers the card down and up, whether or not it has answered a power-on. */
static acr_ccid_message select_type(acr_sim_icc *icc, acr_sim_slot *slot, const acr_ccid_message *request)
{
    uint8_t type = request->data[5];
    if (type > 15 || !(card_types(icc) & 1U << type))
        return give(slot, request, icc->reply, acr_sim_sw(icc->reply, 0, 0x6A81));
    reset_card(icc, slot);
    icc->selected_type = type;
    icc->selected_at = slot->changes;
    if (slot->card && acr_sim_is_contact_mcu(slot->card->kind) && (!type || type == TYPE_T0 || type == TYPE_T1))
        return give(slot, request, icc->reply, acr_sim_sw(icc->reply, 0, 0x9000));
    return pass_to_card(slot, request);
}

static acr_ccid_message transfer(acr_sim_icc *icc, acr_sim_slot *slot, const acr_ccid_message *request)
{
    static const uint8_t select[] = {ACR_READER_CLASS, 0xA4, 0x00, 0x00, 0x01};
    if (acr_ccid_is_info_command(request->data, request->length))
        return give(slot, request, icc->reply, describe_reader(icc, slot));
    if (request->length == sizeof select + 1 && memcmp(request->data, select, sizeof select) == 0)
        return select_type(icc, slot, request);
    return pass_to_card(slot, request);
}

acr_ccid_message acr_sim_icc_answer(acr_sim_icc *icc, acr_sim_slot *slot, const acr_ccid_message *request)
{
    if (request->slot)
        return acr_sim_icc_refuse(slot, request, ACR_SIM_BAD_SLOT);
    switch (request->type) {
    case ACR_CCID_POWER_ON:
        return power_on(icc, slot, request);
    case ACR_CCID_POWER_OFF:
        acr_sim_slot_power_off(slot);
        return give(slot, request, NULL, 0);
    case ACR_CCID_GET_SLOT_STATUS:
        return give(slot, request, NULL, 0);
    case ACR_CCID_XFR_BLOCK:
        return transfer(icc, slot, request);
    case ACR_CCID_SET_PARAMETERS:
        return set_parameters(icc, slot, request);
    case ACR_CCID_RESET_PARAMETERS:
        reset_parameters(icc);
        return give_parameters(icc, slot, request);
    case ACR_CCID_GET_PARAMETERS:
        return give_parameters(icc, slot, request);
    default:
        return acr_sim_icc_refuse(slot, request, ACR_SLOT_ERROR_CMD_NOT_SUPPORTED);
    }
}

bool acr_sim_icc_handle(acr_sim_icc *icc, acr_sim_slot *slot, const acr_message *request, acr_message *answer)
{
    acr_ccid_message asked;
    bool whole = acr_ccid_parse(request->bytes, request->length, &asked);
    asked.type = acr_ccid_type_from_audio(asked.type);
    if (!acr_ccid_answer_type(asked.type))
        return false;
    if (request->length < ACR_CCID_HEADER) {
        *answer = (acr_message){2, {ACR_GOT_RESULT, ACR_RESULT_BAD_PARAMETER}};
        return true;
    }
    whole = whole && request->length == ACR_CCID_HEADER + asked.length;
    acr_ccid_message reply =
        whole ? acr_sim_icc_answer(icc, slot, &asked) : acr_sim_icc_refuse(slot, &asked, ACR_SIM_BAD_LENGTH);
    if (reply.length > ACR_MAX_REQUEST - ACR_CCID_HEADER)
        reply = acr_sim_icc_refuse(slot, &asked, ACR_SLOT_ERROR_XFR_OVERRUN);
    reply.type = acr_ccid_type_to_audio(reply.type);
    answer->length = acr_ccid_build(&reply, answer->bytes, sizeof answer->bytes);
    return true;
}
