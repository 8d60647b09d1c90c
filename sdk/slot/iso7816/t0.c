#include "sdk/slot/iso7816/t0.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/iso7816/iso7816.h"

enum { ENVELOPE = 0xC2, WRONG_LE = 0x6C, MAX_DATA = 255 };

typedef struct exchange {
    const acr_t0_line *line;
    const uint8_t *answer;
    size_t length;
} exchange;

/* Data goes one way only, so a command with data has no Le. The ACR39U mishandles one that has. */
static acr_status send_tpdu(exchange *x, const acr_apdu *apdu)
{
    uint8_t tpdu[ACR_MAX_SHORT_APDU] = {apdu->cla, apdu->ins, apdu->p1, apdu->p2};
    size_t count = apdu->data_length ? apdu->data_length : apdu->expected;
    tpdu[ACR_APDU_HEADER] = count <= MAX_DATA ? (uint8_t)count : 0;
    if (apdu->data_length)
        memcpy(tpdu + ACR_APDU_HEADER + 1, apdu->data, apdu->data_length);
    acr_status status =
        x->line->trade(x->line->context, tpdu, ACR_APDU_HEADER + 1 + apdu->data_length, &x->answer, &x->length);
    acr_wipe(tpdu, sizeof tpdu);
    return status;
}

/* The whole APDU goes in ENVELOPE commands, and an empty one ends it. A refusal of any part is the response. */
static acr_status send_in_envelopes(exchange *x, const uint8_t *command, size_t length)
{
    acr_apdu part = {.cla = command[0], .ins = ENVELOPE, .data = command};
    for (;;) {
        part.data_length = acr_min_size(length, MAX_DATA);
        acr_status status = send_tpdu(x, &part);
        if (status != ACR_OK || !length || x->length != 2 || acr_load_be(x->answer, 2) != 0x9000)
            return status;
        part.data += part.data_length;
        length -= part.data_length;
    }
}

static acr_status send_apdu(exchange *x, const uint8_t *command, size_t length)
{
    acr_apdu apdu;
    if (!acr_apdu_parse(command, length, &apdu))
        return ACR_ERR_ARG;
    if (apdu.data_length > MAX_DATA)
        return send_in_envelopes(x, command, length);
    acr_status status = send_tpdu(x, &apdu);
    if (status != ACR_OK || !apdu.extended || apdu.data_length || x->length != 2 || x->answer[0] != WRONG_LE)
        return status;
    apdu.expected = x->answer[1];
    return send_tpdu(x, &apdu);
}

acr_status acr_t0_transmit(const acr_t0_line *line, const uint8_t *command, size_t length, const uint8_t **answer,
                           size_t *answer_length)
{
    if (command[0] == ACR_READER_CLASS)
        return line->trade(line->context, command, length, answer, answer_length);
    exchange x = {.line = line};
    acr_status status = send_apdu(&x, command, length);
    *answer = x.answer;
    *answer_length = x.length;
    return status;
}
