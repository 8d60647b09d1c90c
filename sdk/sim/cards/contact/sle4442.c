/* Virtual SLE4442 and SLE4428, and their kin without a code. Both lock single bytes for good, and count wrong codes. */
#include <string.h>

#include "sdk/sim/cards/contact/memory_card.h"

enum { SMALL_TYPE = 6 };

typedef struct layout {
    size_t protectable; /* bytes from 0 that have a protection bit; the bits are stored after the memory */
    size_t counter;     /* the code follows it */
    size_t code_length;
    uint8_t all_tries;
    uint8_t header[8];
} layout;

static const layout *layout_of(const acr_chip *chip)
{
    static const layout small = {.protectable = 32,
                                 .counter = 260,
                                 .code_length = 3,
                                 .all_tries = 0x07,
                                 .header = {0xA2, 0x13, 0x10, 0x91, 0xFF, 0xFF, 0x81, 0x15}};
    static const layout large = {.protectable = 1024,
                                 .counter = 0x3FD,
                                 .code_length = 2,
                                 .all_tries = 0xFF,
                                 .header = {0x92, 0x23, 0x10, 0x91, 0xFF, 0xFF, 0x81, 0x13}};
    return chip->type == SMALL_TYPE ? &small : &large;
}

static void format(const acr_chip *chip, uint8_t *stored)
{
    static const uint8_t application_id[] = {0xD2, 0x76, 0x00, 0x00, 0x04, 0x00};
    static const uint8_t locked_0_to_7_and_21_to_26[] = {0x00, 0xFF, 0x1F, 0xF8};
    const layout *map = layout_of(chip);
    memcpy(stored, map->header, sizeof map->header);
    memcpy(stored + 21, application_id, sizeof application_id);
    if (chip->model)
        stored[map->counter] = map->all_tries;
    if (chip->type != SMALL_TYPE)
        memcpy(stored + chip->size, locked_0_to_7_and_21_to_26, sizeof locked_0_to_7_and_21_to_26);
}

/* An SLE4442 never sees P1. */
static size_t address_of(const acr_chip_call *call, size_t offset)
{
    return (((size_t)call->p1 << 8 | call->p2) + offset) % call->chip->size;
}

static bool is_open(const acr_chip_call *call)
{
    return !call->chip->model || call->session->unlocked;
}

static bool is_writable(const acr_chip_call *call, size_t address)
{
    const uint8_t *protection = call->stored + call->chip->size;
    return address >= layout_of(call->chip)->protectable || protection[address / 8] >> address % 8 & 1;
}

static uint8_t shown(const acr_chip_call *call, size_t address)
{
    return address > layout_of(call->chip)->counter && !is_open(call) ? 0 : call->stored[address];
}

static unsigned read_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++)
        call->reply[call->reply_length++] = shown(call, address_of(call, i));
    return ACR_CHIP_DONE;
}

static unsigned read_counter(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++)
        call->reply[call->reply_length++] = shown(call, layout_of(call->chip)->counter + i);
    return ACR_CHIP_DONE;
}

static unsigned read_protection(acr_chip_call *call)
{
    if (call->length > 32)
        return ACR_CHIP_BAD_LENGTH;
    call->reply_length = call->length;
    memset(call->reply, 0, call->length);
    for (size_t bit = 0; bit < 8 * call->length; bit++)
        call->reply[bit / 8] |= (uint8_t)(is_writable(call, address_of(call, bit)) << bit % 8);
    return ACR_CHIP_DONE;
}

static unsigned write_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = address_of(call, i);
        if (is_open(call) && is_writable(call, address))
            call->stored[address] = call->data[i];
        else if (address == layout_of(call->chip)->counter && !is_open(call))
            call->stored[address] &= call->data[i];
    }
    return ACR_CHIP_DONE;
}

static unsigned write_protection(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length && is_open(call); i++) {
        size_t address = address_of(call, i);
        if (address < layout_of(call->chip)->protectable && call->stored[address] == call->data[i])
            call->stored[call->chip->size + address / 8] &= (uint8_t) ~(1U << address % 8);
    }
    return ACR_CHIP_DONE;
}

static unsigned present_code(acr_chip_call *call)
{
    const layout *map = layout_of(call->chip);
    uint8_t *counter = call->stored + map->counter;
    if (!call->chip->model || !*counter)
        return ACR_CHIP_DONE | *counter;
    /* The highest bit goes first: a real SLE4442 went from 07 to 03. */
    uint8_t highest = 0x80;
    while (!(*counter & highest))
        highest >>= 1;
    *counter ^= highest;
    /* A chip stays open until it loses power, and an open one lets the reader restore the counter after any code. */
    if (call->session->unlocked || memcmp(counter + 1, call->data, map->code_length) == 0) {
        *counter = map->all_tries;
        call->session->unlocked = true;
    }
    return ACR_CHIP_DONE | *counter;
}

static unsigned change_code(acr_chip_call *call)
{
    if (call->p1 != 0 || call->p2 != 1)
        return ACR_CHIP_BAD_ADDRESS;
    if (call->session->unlocked)
        memcpy(call->stored + layout_of(call->chip)->counter + 1, call->data, call->length);
    return ACR_CHIP_DONE;
}

static const acr_chip_command sle4442_commands[] = {
    {.ins = 0xB0, .ins_count = 1, .run = read_memory},
    {.ins = 0xB1, .ins_count = 1, .length = 4, .run = read_counter},
    {.ins = 0xB2, .ins_count = 1, .length = 4, .run = read_protection},
    {.ins = 0xD0, .ins_count = 1, .has_data = true, .run = write_memory},
    {.ins = 0xD1, .ins_count = 1, .has_data = true, .run = write_protection},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .length = 3, .run = present_code},
    {.ins = 0xD2, .ins_count = 1, .has_data = true, .length = 3, .run = change_code},
    {0},
};

static const acr_chip_command sle4428_commands[] = {
    {.ins = 0xB0, .ins_count = 1, .run = read_memory},
    {.ins = 0xB1, .ins_count = 1, .length = 3, .run = read_counter},
    {.ins = 0xB2, .ins_count = 1, .run = read_protection},
    {.ins = 0xD0, .ins_count = 1, .has_data = true, .run = write_memory},
    {.ins = 0xD1, .ins_count = 1, .has_data = true, .run = write_protection},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .length = 2, .run = present_code},
    {0},
};

const acr_chip_family acr_chip_sle4442 = {.commands = sle4442_commands, .format = format};
const acr_chip_family acr_chip_sle4428 = {.commands = sle4428_commands, .format = format};
