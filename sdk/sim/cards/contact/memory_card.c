#include "sdk/sim/cards/contact/memory_card.h"

#include <string.h>

enum { PSEUDO_CLASS = 0xFF, SELECT_CARD_TYPE = 0xA4, LAST_TYPE = 9, LAST_I2C_TYPE = 2 };

void acr_chip_format(acr_sim_card *card)
{
    const acr_chip *chip = card->kind->variant;
    memset(card->stored, 0xFF, card->kind->stored_size);
    if (chip->family->format)
        chip->family->format(chip, card->stored);
}

size_t acr_chip_reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR])
{
    static const uint8_t i2c_header[] = {'I', '2', 'C', '.'};
    const acr_chip *chip = card->kind->variant;
    atr[0] = 0x3B;
    atr[1] = 0x04;
    memcpy(atr + 2, chip->type <= LAST_I2C_TYPE ? i2c_header : card->stored + chip->header_at, 4);
    return 6;
}

bool acr_chip_spend(uint8_t *counter, size_t bits)
{
    for (size_t bit = 0; bit < bits; bit++) {
        if (counter[bit / 8] >> bit % 8 & 1) {
            counter[bit / 8] &= (uint8_t) ~(1U << bit % 8);
            return true;
        }
    }
    return false;
}

static unsigned select_type(acr_chip_call *call)
{
    if (!call->data || call->length != 1)
        return ACR_CHIP_BAD_LENGTH;
    if (call->data[0] > LAST_TYPE)
        return ACR_CHIP_BAD_VALUE;
    uint8_t type = call->data[0] ? call->data[0] : call->chip->type;
    *call->session = (acr_chip_session){.selected = type, .page_shift = call->session->page_shift};
    return ACR_CHIP_DONE;
}

/* A reader that drives the wrong protocol sees the data line stay high, and does not notice. */
static unsigned miss_the_chip(acr_chip_call *call)
{
    call->reply_length = call->data ? 0 : call->length;
    memset(call->reply, 0xFF, call->reply_length);
    return ACR_CHIP_DONE;
}

static unsigned dispatch(acr_chip_call *call)
{
    if (call->ins == SELECT_CARD_TYPE)
        return select_type(call);
    if (!call->session->selected)
        return ACR_CHIP_NOT_NOW;
    if (call->session->selected != call->chip->type)
        return miss_the_chip(call);
    for (const acr_chip_command *row = call->chip->family->commands; row->run; row++) {
        if (call->ins < row->ins || call->ins >= row->ins + row->ins_count)
            continue;
        bool fits = row->has_data == (call->data != NULL) && (!row->length || row->length == call->length);
        return fits ? row->run(call) : ACR_CHIP_BAD_LENGTH;
    }
    return ACR_CHIP_UNKNOWN;
}

size_t acr_chip_transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response)
{
    if (command[0] != PSEUDO_CLASS)
        return 0;
    if (length < 5 || (length > 5 && length != 5U + command[4]))
        return acr_sim_sw(response, 0, ACR_CHIP_BAD_LENGTH);
    acr_chip_call call = {.chip = card->kind->variant,
                          .stored = card->stored,
                          .session = card->session,
                          .ins = command[1],
                          .p1 = command[2],
                          .p2 = command[3],
                          .length = command[4] ? command[4] : 256,
                          .data = length > 5 ? command + 5 : NULL,
                          .reply = response};
    unsigned sw = dispatch(&call);
    return acr_sim_sw(response, call.reply_length, sw);
}
