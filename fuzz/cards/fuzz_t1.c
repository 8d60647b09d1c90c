/* A card's T=1 blocks. The first byte is the IFSC; each record is a length and a block without its check byte.
 * A length with its top bit set leaves that byte wrong, and one of 0 is silence. */
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/t1.h"

typedef struct card {
    acr_cursor records;
    uint8_t block[128];
    bool had_last_block, resynchronised_since; /* of the command under way */
} card;

/* Whatever the card says, the host's blocks are valid, and a command is never begun again after its end. */
static void check_block(card *c, const uint8_t *bytes, size_t length)
{
    acr_t1_block block;
    if (acr_t1_parse(bytes, length, false, &block) != ACR_T1_NO_ERROR ||
        (block.kind == ACR_T1_I && c->resynchronised_since))
        abort();
    c->had_last_block |= block.kind == ACR_T1_I && !block.more;
    c->resynchronised_since |= c->had_last_block && block.kind == ACR_T1_S_REQUEST && block.code == ACR_T1_RESYNCH;
}

static acr_status trade(void *context, const uint8_t *bytes, size_t length, uint8_t wait, const uint8_t **answer,
                        size_t *answer_length)
{
    (void)wait;
    card *c = context;
    check_block(c, bytes, length);
    uint8_t header = acr_cursor_byte(&c->records);
    size_t count = header & 0x7FU;
    acr_cursor_copy(&c->records, c->block, count);
    c->block[count] = acr_xor_sum(c->block, count) ^ header >> 7;
    *answer = c->block;
    *answer_length = count + 1;
    return count ? ACR_OK : ACR_ERR_CARD_MUTE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t command[40] = {0x80, 0xEC, 0, 0, 35};
    card c = {.records = acr_cursor_over(data, size)};
    acr_t1 t1 = {.line = {&c, trade}, .initial_ifsc = (uint8_t)(acr_cursor_byte(&c.records) % 254 + 1), .max_ifs = 254};
    while (c.records.left) {
        uint8_t response[64];
        size_t length = 0;
        c.had_last_block = c.resynchronised_since = false;
        acr_status status = acr_t1_transmit(&t1, command, sizeof command, response, sizeof response, &length);
        if ((status == ACR_OK && length > sizeof response) || (status == ACR_ERR_CARD_PROTOCOL) == c.had_last_block)
            abort();
    }
    return 0;
}
