/* Following 61xx (more to fetch) and 6Cxx (wrong Le). ISO/IEC 7816-4, 5.3.4 and 5.6; for T=0, ISO/IEC 7816-3, 12.2.5.
 */
#include <acrkit/atr.h>
#include <string.h>

#include "sdk/slot/ccid/ccid_handle.h"
#include "sdk/slot/iso7816/iso7816.h"

enum { MORE_DATA = 0x61, WRONG_LE = 0x6C, DONE = 0x9000, UNKNOWN_INSTRUCTION = 0x6D00, UNKNOWN_CLASS = 0x6E00 };
enum { SELECT = 0xA4, GET_RESPONSE = 0xC0, GSM_CLASS = 0xA0 };

/* A response as it grows. Each new part overwrites the status word of the part before. */
typedef struct reply {
    uint8_t *bytes;
    size_t capacity, length;
    uint8_t command_class, fetch_class;
} reply;

/* The interindustry class of the same logical channel. The reader's own commands and GSM 11.11 keep theirs. */
static uint8_t usual_fetch_class(uint8_t cla)
{
    if (cla == ACR_READER_CLASS || cla == GSM_CLASS)
        return cla;
    return cla & 0x40 ? cla & 0x4F : cla & 0x03;
}

/* A command with data may have run before 6Cxx came back, for instance from a reader's own GET RESPONSE. So of those
 * only SELECT, which does no harm twice, is sent again. */
static bool may_send_again(const uint8_t *command, size_t length)
{
    return length <= ACR_APDU_HEADER + 1 || (command[1] == SELECT && command[4] && length == 6U + command[4]);
}

static acr_status transmit_with_right_le(acr_card *card, const uint8_t *command, size_t length, uint8_t *response,
                                         size_t capacity, size_t *response_length)
{
    acr_status status = acr_card_transmit_raw(card, command, length, response, capacity, response_length);
    if (status != ACR_OK || card->sw >> 8 != WRONG_LE || !may_send_again(command, length))
        return status;
    uint8_t again[ACR_MAX_SHORT_APDU];
    memcpy(again, command, length);
    if (length == ACR_APDU_HEADER)
        length++;
    again[length - 1] = (uint8_t)card->sw;
    return acr_card_transmit_raw(card, again, length, response, capacity, response_length);
}

/* One GET RESPONSE. A card that does not know it in the usual class is asked in the class of the command. */
static acr_status fetch_part(acr_card *card, reply *r, uint8_t le)
{
    size_t kept = r->length - 2, length = 0;
    for (;;) {
        const uint8_t fetch[] = {r->fetch_class, GET_RESPONSE, 0, 0, le};
        acr_status status =
            transmit_with_right_le(card, fetch, sizeof fetch, r->bytes + kept, r->capacity - kept, &length);
        /* The card has the command. An error that reads as "nothing was sent" would invite a second one. */
        if (status != ACR_OK)
            return status == ACR_ERR_BUFFER || status == ACR_ERR_CARD_REMOVED ? status : ACR_ERR_OUTCOME_UNKNOWN;
        r->length = kept + length;
        if ((card->sw != UNKNOWN_CLASS && card->sw != UNKNOWN_INSTRUCTION) || r->fetch_class == r->command_class)
            return ACR_OK;
        r->fetch_class = r->command_class;
    }
}

static acr_status fetch_rest(acr_card *card, reply *r)
{
    while (card->sw >> 8 == MORE_DATA) {
        size_t before = r->length;
        acr_status status = fetch_part(card, r, (uint8_t)card->sw);
        if (status != ACR_OK)
            return status;
        if (r->length > ACR_MAX_RESPONSE || (r->length == before && card->sw >> 8 == MORE_DATA))
            return ACR_ERR_CARD_PROTOCOL; /* it would never end */
    }
    return ACR_OK;
}

/* Only our own slots say which protocol is in force. For any other, it is taken to be the ATR's first. */
static bool speaks_t0(const acr_card *card)
{
    const acr_ccid_slot *slot = acr_ccid_slot_of(card);
    if (slot)
        return slot->parameters.protocol == ACR_PROTOCOL_T0;
    acr_atr atr;
    return card->transport.slot == ACR_SLOT_CONTACT && acr_atr_parse(card->atr, card->atr_length, &atr) == ACR_OK &&
           atr.protocol == 0;
}

/* T=0 does not carry the Le of a command with data, so the card may hold its answer without saying 61xx. If it turns
 * out to hold none, the command's own status word stands. */
static acr_status fetch_unannounced(acr_card *card, reply *r, size_t expected)
{
    uint16_t sw = card->sw;
    if (r->length != 2 || (sw != DONE && sw >> 8 != WRONG_LE) || !speaks_t0(card))
        return ACR_OK;
    uint8_t le = expected < 256 ? (uint8_t)expected : 0;
    acr_status status = fetch_part(card, r, sw == DONE ? le : (uint8_t)sw);
    if (status == ACR_OK && r->length == 2 && card->sw >> 8 != MORE_DATA) {
        card->sw = sw;
        r->bytes[0] = (uint8_t)(sw >> 8);
        r->bytes[1] = (uint8_t)sw;
    }
    return status;
}

acr_status acr_card_transmit(acr_card *card, const uint8_t *command, size_t command_length, uint8_t *response,
                             size_t capacity, size_t *response_length)
{
    acr_status status =
        command && command_length >= ACR_APDU_HEADER && response_length ? acr_card_begin(card) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    acr_apdu apdu;
    bool is_case_4 = acr_apdu_parse(command, command_length, &apdu) && apdu.data_length && apdu.expected;
    reply r = {
        .bytes = response, .capacity = capacity, .command_class = apdu.cla, .fetch_class = usual_fetch_class(apdu.cla)};
    status = transmit_with_right_le(card, command, command_length, response, capacity, &r.length);
    if (status == ACR_OK && is_case_4 && apdu.cla != ACR_READER_CLASS)
        status = fetch_unannounced(card, &r, apdu.expected);
    if (status == ACR_OK)
        status = fetch_rest(card, &r);
    status = acr_card_end(card, status);
    *response_length = status == ACR_OK ? r.length : 0;
    return status;
}
