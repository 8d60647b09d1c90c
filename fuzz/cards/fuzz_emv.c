/* A bank card's answers, each after its length. Only the three harmless commands may ever be sent. */
#include <acrkit/emv.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/cards/answers.h"
#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"

enum { SELECT = 0xA4, GET_PROCESSING_OPTIONS = 0xA8, READ_RECORD = 0xB2, GET_RESPONSE = 0xC0, MOST_DIGITS_SHOWN = 10 };

static acr_status reply(void *input, const uint8_t *command, size_t command_length, uint8_t *response, size_t capacity,
                        size_t *response_length)
{
    static const uint8_t allowed[] = {SELECT, GET_PROCESSING_OPTIONS, READ_RECORD, GET_RESPONSE};
    if (command_length < 4 || !memchr(allowed, command[1], sizeof allowed))
        abort();
    return acr_fuzz_take_answer(input, response, capacity, response_length);
}

static void check_masked(const acr_emv_account *account)
{
    size_t digits = 0;
    for (const char *at = account->pan; *at; at++)
        digits += *at != '*';
    if (digits > MOST_DIGITS_SHOWN || strlen(account->application.label) >= ACR_EMV_LABEL_SIZE)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_cursor input = acr_cursor_over(data, size);
    acr_card_transport transport = {.size = sizeof transport, .context = &input, .transmit = reply};
    acr_card *card;
    acr_emv_account account;
    if (acr_card_open(&transport, &card) != ACR_OK)
        return 0;
    acr_emv_read(card, NULL, &account);
    check_masked(&account);
    acr_card_close(card);
    return 0;
}
