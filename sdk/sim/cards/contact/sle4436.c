/* Virtual SLE4406 and SLE4436 prepaid counters: five stages of eight bits, which only count down.
 * They come issued, with 584 units, except for a blank one in transport mode. The real chips' rules are confidential,
 * so the map is assumed and the certificate is a stand-in. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contact/memory_card.h"

enum { MODE_BYTE = 3, FIRST_STAGE = 8, TRIES = 9, CODE = 10, LAST_STAGE = 12 };
enum { CARRY = 1, BACKUP = 2, CHAINING = 0x80 };
enum { SLE4406, SLE4436, WITH_CHAINING, BLANK };

static void format(const acr_chip *chip, uint8_t *stored)
{
    memset(stored, 0, MODE_BYTE);
    if (chip->model == BLANK) {
        stored[TRIES] = 0x1F;
    } else {
        stored[MODE_BYTE] = 0xFE;
        stored[FIRST_STAGE] = stored[FIRST_STAGE + 1] = 0;
    }
}

/* Clearing the first bit after the maker's bytes issues the card. */
static bool in_transport(const acr_chip_call *call)
{
    return call->stored[MODE_BYTE] & 1;
}

static unsigned read_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = (call->p2 + i) % call->chip->size;
        bool hidden = in_transport(call) && !call->session->unlocked && address >= CODE && address <= LAST_STAGE;
        call->reply[call->reply_length++] = hidden ? 0xFF : call->stored[address];
    }
    return ACR_CHIP_DONE;
}

static bool is_writable(const acr_chip_call *call, size_t address)
{
    if (call->session->unlocked)
        return address >= MODE_BYTE;
    return in_transport(call) ? address == TRIES : address >= FIRST_STAGE;
}

static unsigned write_byte(acr_chip_call *call)
{
    unsigned mode = call->data[0];
    size_t address = call->p2 % call->chip->size;
    if (mode > (call->chip->model == SLE4406 ? CARRY : CARRY | BACKUP))
        return ACR_CHIP_BAD_VALUE;
    if (!is_writable(call, address))
        return ACR_CHIP_DONE;
    bool spends = call->stored[address] & ~call->data[1];
    call->stored[address] &= call->data[1];
    bool may_carry = call->session->unlocked || !in_transport(call);
    if (mode & CARRY && spends && may_carry && address >= FIRST_STAGE && address < LAST_STAGE)
        call->stored[address + 1] = 0xFF;
    return ACR_CHIP_DONE;
}

static unsigned present_code(acr_chip_call *call)
{
    if (call->data[0] != TRIES)
        return ACR_CHIP_BAD_VALUE;
    if (acr_chip_spend(call->stored + TRIES, 8) && in_transport(call))
        call->session->unlocked |= memcmp(call->stored + CODE, call->data + 1, 3) == 0;
    return ACR_CHIP_DONE;
}

static unsigned authenticate(acr_chip_call *call)
{
    if (call->chip->model == SLE4406)
        return ACR_CHIP_UNKNOWN;
    if (call->data[0] & ~(call->chip->model == WITH_CHAINING ? CHAINING | 1 : 1))
        return ACR_CHIP_BAD_VALUE;
    uint8_t input[8 + LAST_STAGE + 1];
    memcpy(input, call->data, 8);
    memcpy(input + 8, call->stored, LAST_STAGE + 1);
    acr_store_le(call->session->held, 2, acr_crc16(input, sizeof input));
    call->session->authenticating = true;
    return 0x6102;
}

static unsigned get_response(acr_chip_call *call)
{
    if (!call->session->authenticating)
        return ACR_CHIP_NOT_NOW;
    call->session->authenticating = false;
    call->reply_length = 2;
    memcpy(call->reply, call->session->held, 2);
    return ACR_CHIP_DONE;
}

static const acr_chip_command commands[] = {
    {.ins = 0xB0, .ins_count = 1, .run = read_memory},
    {.ins = 0xD0, .ins_count = 1, .has_data = true, .length = 2, .run = write_byte},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .length = 4, .run = present_code},
    {.ins = 0x84, .ins_count = 1, .has_data = true, .length = 8, .run = authenticate},
    {.ins = 0xC0, .ins_count = 1, .length = 2, .run = get_response},
    {0},
};

const acr_chip_family acr_chip_sle4436 = {.commands = commands, .format = format};
