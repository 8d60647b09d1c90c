/* A virtual FeliCa with one system and 16 blocks, which services 0009 and 0109 read and write and 000B only reads.
 * Like a FeliCa Lite it reads four blocks at once and writes one. */
#include <acrkit/felica.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contactless/tag.h"

enum { ID = ACR_FELICA_ID_SIZE, BLOCK = ACR_FELICA_BLOCK_SIZE, BLOCKS = 16, READ_AT_ONCE = 4, SYSTEM = 0x88B4 };
enum { POLLING = 0x00, REQUEST_RESPONSE = 0x04, READ = 0x06, WRITE = 0x08, REQUEST_SYSTEM_CODE = 0x0C };
enum { BAD_SERVICE_COUNT = 0xFFA1, BAD_BLOCK_COUNT = 0xFFA2, BAD_SERVICE = 0x01A6, BAD_BLOCK = 0xA8 };

static const uint8_t idm[ID] = {0x01, 0x01, 0x06, 0x01, 0xCB, 0x09, 0x57, 0x03};
static const uint8_t pmm[ID] = {0x00, 0xF1, 0x00, 0x00, 0x00, 0x01, 0x43, 0x00};

static void format(acr_sim_card *card)
{
    memset(card->stored, 0, card->kind->stored_size);
}

static size_t reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR])
{
    (void)card;
    return acr_sim_tag_storage_atr(0x11, 0x003B, atr);
}

/* Each of these stores what follows the IDm in the answer, and returns its length, or 0 to stay mute. */

static size_t answer_polling(acr_cursor *frame, uint8_t *out)
{
    uint8_t high = acr_cursor_byte(frame), low = acr_cursor_byte(frame), request = acr_cursor_byte(frame);
    if (frame->left != 1 || (high != 0xFF && high != SYSTEM >> 8) || (low != 0xFF && low != (SYSTEM & 0xFF)))
        return 0;
    memcpy(out, pmm, ID);
    acr_store_be(out + ID, 2, SYSTEM);
    return request == 1 ? ID + 2 : ID;
}

/* Returns the status flags. */
static unsigned take_blocks(acr_cursor *frame, bool writing, size_t *blocks, size_t *count)
{
    if (acr_cursor_byte(frame) != 1)
        return BAD_SERVICE_COUNT;
    uint32_t service = acr_cursor_le(frame, 2);
    *count = acr_cursor_byte(frame);
    if (!*count || *count > (writing ? 1 : READ_AT_ONCE))
        return BAD_BLOCK_COUNT;
    if (service != 0x0009 && service != 0x0109 && (service != 0x000B || writing))
        return BAD_SERVICE;
    for (unsigned i = 0; i < *count; i++) {
        blocks[i] = acr_cursor_le(frame, acr_cursor_byte(frame) & 0x80 ? 1 : 2);
        if (blocks[i] >= BLOCKS)
            return 0x100U << i | BAD_BLOCK;
    }
    return 0;
}

static size_t transfer(acr_sim_card *card, acr_cursor *frame, bool writing, uint8_t *out)
{
    size_t blocks[READ_AT_ONCE], count = 0;
    unsigned flags = take_blocks(frame, writing, blocks, &count);
    if (frame->overrun || (!flags && frame->left != (writing ? BLOCK : 0)))
        return 0;
    acr_store_be(out, 2, flags);
    if (!flags && writing)
        acr_cursor_copy(frame, card->stored + blocks[0] * BLOCK, BLOCK);
    if (flags || writing)
        return 2;
    out[2] = (uint8_t)count;
    for (size_t i = 0; i < count; i++)
        memcpy(out + 3 + i * BLOCK, card->stored + blocks[i] * BLOCK, BLOCK);
    return 3 + count * BLOCK;
}

static size_t obey(acr_sim_card *card, uint8_t code, acr_cursor *frame, uint8_t *out)
{
    if (code == POLLING)
        return answer_polling(frame, out);
    const uint8_t *addressee = acr_cursor_take(frame, ID);
    if (!addressee || memcmp(addressee, idm, ID) != 0)
        return 0;
    if (code == READ || code == WRITE)
        return transfer(card, frame, code == WRITE, out);
    out[0] = code == REQUEST_SYSTEM_CODE; /* one system, or mode 0 */
    acr_store_be(out + 1, 2, SYSTEM);
    return code == REQUEST_SYSTEM_CODE ? 3 : code == REQUEST_RESPONSE;
}

static size_t transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response)
{
    if (acr_sim_tag_is_get_data(command, length))
        return acr_sim_tag_get_data(command, idm, ID, NULL, response);
    if (length < 7 || acr_load_be(command, 4) != 0xFF000000 || length != 5U + command[4] || command[5] != command[4])
        return acr_sim_sw(response, 0, ACR_SIM_FAILED);
    acr_cursor frame = acr_cursor_over(command + 7, length - 7);
    size_t count = obey(card, command[6], &frame, response + 2 + ID);
    if (!count)
        return 0;
    response[0] = (uint8_t)(2 + ID + count);
    response[1] = (uint8_t)(command[6] + 1);
    memcpy(response + 2, idm, ID);
    return acr_sim_sw(response, response[0], ACR_SIM_DONE);
}

const acr_sim_card_kind acr_sim_felica = {"felica", ACR_SIM_FELICA, NULL,  (size_t)BLOCKS *BLOCK,
                                          1,        format,         reset, transmit};
