/* An XfrBlock on a virtual USB reader: the line to the card, with its faults, and chained APDUs. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/usb/reader.h"
#include "sdk/slot/ccid/ccid_slot.h"
#include "sdk/slot/iso7816/rate.h"

enum { SLOW_EVERY = 4, T0_HEADER = 5 };

typedef enum fate { ARRIVES, LOST, DAMAGED } fate;

static uint32_t draw(acr_sim_usb_reader *reader, uint32_t bound)
{
    reader->random = reader->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(reader->random >> 33) % bound;
}

static fate draw_fate(acr_sim_usb_reader *reader)
{
    if (draw(reader, 100) >= reader->damage_percent)
        return ARRIVES;
    return draw(reader, 3) ? DAMAGED : LOST;
}

/* One bit, which even an LRC always catches. Returns the length that arrives. */
static size_t carry(acr_sim_usb_reader *reader, uint8_t *block, size_t length)
{
    fate outcome = length ? draw_fate(reader) : LOST;
    if (outcome == DAMAGED) {
        uint32_t bit = draw(reader, (uint32_t)length * 8);
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    return outcome == LOST ? 0 : length;
}

/* What the card sent, which is in reader->reply. */
static acr_ccid_message relay(const acr_sim_usb_reader *reader, const acr_ccid_message *request, size_t length)
{
    acr_slot_error error = length ? ACR_SLOT_ERROR_NONE : ACR_SLOT_ERROR_ICC_MUTE;
    return acr_sim_icc_reply(reader->slot, request, error, reader->reply, length);
}

static acr_ccid_message run_apdu(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    reader->slow = ++reader->transfers % SLOW_EVERY == 0;
    return acr_sim_icc_answer(&reader->icc, reader->slot, request);
}

/* The card confirms a protocol that it offers, at its own F and no more than its own D. */
static size_t answer_pps(acr_sim_usb_reader *reader, uint8_t protocol, uint8_t fi_di)
{
    const acr_atr *atr = &reader->icc.atr;
    if (protocol > 1 || !(atr->protocols & 1U << protocol))
        return 0;
    bool can = acr_rate_f(fi_di) == atr->f && acr_rate_d(fi_di) && acr_rate_d(fi_di) <= atr->d;
    reader->card_protocol = acr_ccid_protocol(protocol);
    reader->card_fi_di = can ? fi_di : ACR_DEFAULT_FI_DI;
    return acr_pps_build(protocol, reader->card_fi_di, reader->reply);
}

static acr_ccid_message transfer_t1(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    uint8_t block[ACR_SIM_MAX_USB_MESSAGE];
    memcpy(block, request->data, request->length);
    size_t length = carry(reader, block, request->length);
    if (length)
        length = acr_sim_t1_answer(&reader->t1, reader->slot, block, length, reader->reply);
    acr_wipe(block, request->length);
    if (length > reader->model->max_ifsd + ACR_T1_OVERHEAD)
        return acr_sim_icc_refuse(reader->slot, request, ACR_SLOT_ERROR_XFR_OVERRUN);
    return relay(reader, request, carry(reader, reader->reply, length));
}

/* T=0 has no blocks: a reader gives up on a character, before or after the card has acted. */
static acr_ccid_message transfer_t0(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    acr_ccid_message tpdu = *request;
    size_t with_data = tpdu.length > T0_HEADER ? (size_t)T0_HEADER + tpdu.data[ACR_APDU_HEADER] : tpdu.length;
    bool has_le = tpdu.length == with_data + 1 && !reader->model->acr39_quirks;
    if (tpdu.length < ACR_APDU_HEADER || (tpdu.length != with_data && !has_le))
        return acr_sim_icc_refuse(reader->slot, request, ACR_SIM_BAD_LENGTH);
    tpdu.length = with_data;
    fate outcome = draw_fate(reader);
    if (outcome == ARRIVES) {
        acr_ccid_message answer = run_apdu(reader, &tpdu);
        outcome = draw_fate(reader);
        if (outcome == ARRIVES)
            return answer;
    }
    return acr_sim_icc_refuse(reader->slot, request,
                              outcome == LOST ? ACR_SLOT_ERROR_ICC_MUTE : ACR_SLOT_ERROR_XFR_PARITY_ERROR);
}

static acr_ccid_message transfer_tpdu(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    const acr_sim_slot *slot = reader->slot;
    const acr_contact_parameters *line = &reader->icc.parameters;
    if (!slot->powered || !acr_sim_is_contact_mcu(slot->card->kind) ||
        acr_ccid_is_info_command(request->data, request->length))
        return acr_sim_icc_answer(&reader->icc, reader->slot, request);
    uint8_t protocol, fi_di;
    bool is_pps = reader->takes_pps && acr_pps_parse(request->data, request->length, &protocol, &fi_di);
    reader->takes_pps = false;
    if (is_pps)
        return relay(reader, request, answer_pps(reader, protocol, fi_di));
    if (line->protocol != reader->card_protocol || line->fi_di != reader->card_fi_di)
        return relay(reader, request, 0);
    return line->protocol == ACR_PROTOCOL_T1 ? transfer_t1(reader, request) : transfer_t0(reader, request);
}

static acr_ccid_message next_part(acr_sim_usb_reader *reader, const acr_ccid_message *request, bool continued)
{
    size_t length = acr_min_size(reader->unsent_length, reader->model->max_message - ACR_CCID_HEADER);
    acr_ccid_message answer = acr_sim_icc_reply(reader->slot, request, ACR_SLOT_ERROR_NONE, reader->unsent, length);
    reader->unsent += length;
    reader->unsent_length -= length;
    answer.fields[ACR_CCID_DETAIL] =
        (uint8_t)((reader->unsent_length ? ACR_CCID_CHAIN_MORE : 0) | (continued ? ACR_CCID_CHAIN_CONTINUED : 0));
    return answer;
}

static acr_ccid_message transfer_chained(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    uint32_t level = acr_load_le(request->fields + 1, 2);
    if (level == ACR_CCID_CHAIN_NEXT && reader->unsent_length)
        return next_part(reader, request, true);
    size_t held = level & ACR_CCID_CHAIN_CONTINUED ? reader->chained_length : 0;
    reader->chained_length = reader->unsent_length = 0;
    if (level > (ACR_CCID_CHAIN_MORE | ACR_CCID_CHAIN_CONTINUED) || (level & ACR_CCID_CHAIN_CONTINUED && !held) ||
        request->length > sizeof reader->t1.command - held)
        return acr_sim_icc_refuse(reader->slot, request, ACR_SIM_BAD_LEVEL);
    memcpy(reader->t1.command + held, request->data, request->length);
    acr_ccid_message whole = *request, answer = acr_sim_icc_reply(reader->slot, request, ACR_SLOT_ERROR_NONE, NULL, 0);
    whole.data = reader->t1.command;
    whole.length = held + request->length;
    if (level & ACR_CCID_CHAIN_MORE) {
        reader->chained_length = whole.length;
        answer.fields[ACR_CCID_DETAIL] = ACR_CCID_CHAIN_NEXT;
        return answer;
    }
    answer = run_apdu(reader, &whole);
    acr_wipe(reader->t1.command, whole.length);
    reader->unsent = answer.data;
    reader->unsent_length = answer.length;
    return acr_ccid_failed(&answer) ? answer : next_part(reader, request, false);
}

acr_ccid_message acr_sim_usb_transfer(acr_sim_usb_reader *reader, const acr_ccid_message *request)
{
    bool tpdu = reader->model->features & ACR_CCID_LEVEL_TPDU;
    return tpdu ? transfer_tpdu(reader, request) : transfer_chained(reader, request);
}
