/* A virtual SLE4404, already issued. Writes only clear bits. The access rules are assumed. */
#include <string.h>

#include "sdk/sim/cards/contact/memory_card.h"

enum {
    SCRATCH_PAD = 0x02,
    ISSUER = 0x04,
    USER_CODE = 0x08,
    USER_COUNTER = 0x0A,
    RESERVED = 0x0C,
    USER_MEMORY = 0x0E,
    MEMORY_CODE = 0x28,
    MEMORY_COUNTER = 0x2C
};

static bool is_code(size_t address)
{
    return (address >= USER_CODE && address < USER_COUNTER) || (address >= MEMORY_CODE && address < MEMORY_COUNTER);
}

static unsigned read_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = (call->p2 + i) % call->chip->size;
        call->reply[call->reply_length++] = is_code(address) ? 0xFF : call->stored[address];
    }
    return ACR_CHIP_DONE;
}

static bool is_writable(const acr_chip_call *call, size_t address)
{
    if (address >= MEMORY_COUNTER || (address >= USER_COUNTER && address < RESERVED))
        return true;
    return call->session->unlocked && address >= SCRATCH_PAD && address < MEMORY_CODE;
}

static unsigned write_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = (call->p2 + i) % call->chip->size;
        if (is_writable(call, address))
            call->stored[address] &= call->data[i];
    }
    return ACR_CHIP_DONE;
}

static unsigned erase_scratch_pad(acr_chip_call *call)
{
    if (call->session->unlocked && call->p2 >= SCRATCH_PAD && call->p2 < ISSUER)
        memset(call->stored + SCRATCH_PAD, 0xFF, ISSUER - SCRATCH_PAD);
    return ACR_CHIP_DONE;
}

static unsigned verify_code(acr_chip_call *call)
{
    bool user = call->p1 == 4 && call->p2 == USER_CODE && call->length == 2;
    if (!user && !(call->p1 == 64 && call->p2 == MEMORY_CODE && call->length == 4))
        return ACR_CHIP_BAD_ADDRESS;
    if (!acr_chip_spend(call->stored + (user ? USER_COUNTER : MEMORY_COUNTER), call->p1))
        return ACR_CHIP_NO_TRIES;
    if (memcmp(call->stored + call->p2, call->data, call->length) != 0)
        return ACR_CHIP_DONE;
    if (user) {
        call->session->unlocked = true;
        memset(call->stored + USER_COUNTER, 0xFF, RESERVED - USER_COUNTER);
    } else if (call->session->unlocked) {
        memset(call->stored + USER_MEMORY, 0xFF, MEMORY_CODE - USER_MEMORY);
    }
    return ACR_CHIP_DONE;
}

static const acr_chip_command commands[] = {
    {.ins = 0xB0, .ins_count = 1, .run = read_memory},
    {.ins = 0xD0, .ins_count = 1, .has_data = true, .run = write_memory},
    {.ins = 0xD2, .ins_count = 1, .run = erase_scratch_pad},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .run = verify_code},
    {0},
};

const acr_chip_family acr_chip_sle4404 = {.commands = commands, .format = NULL};
