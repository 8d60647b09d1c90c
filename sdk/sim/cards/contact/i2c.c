/* Virtual I2C EEPROMs. Addresses roll over at the end of memory, and a write wraps within its page. */
#include "sdk/sim/cards/contact/memory_card.h"

enum { DEFAULT_PAGE_SHIFT = 3, LAST_PAGE_SHIFT = 7 };

static size_t address_of(const acr_chip_call *call)
{
    return (size_t)(call->ins & 1) << 16 | (size_t)call->p1 << 8 | call->p2;
}

static unsigned select_page_size(acr_chip_call *call)
{
    if (call->data[0] < DEFAULT_PAGE_SHIFT || call->data[0] > LAST_PAGE_SHIFT)
        return ACR_CHIP_BAD_VALUE;
    call->session->page_shift = call->data[0];
    return ACR_CHIP_DONE;
}

static unsigned read_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++)
        call->reply[call->reply_length++] = call->stored[(address_of(call) + i) % call->chip->size];
    return ACR_CHIP_DONE;
}

/* The reader cuts the data into bursts of its page size, wherever they start: the least helpful reading. */
static unsigned write_memory(acr_chip_call *call)
{
    size_t burst = (size_t)1 << (call->session->page_shift ? call->session->page_shift : DEFAULT_PAGE_SHIFT);
    size_t page = call->chip->model;
    for (size_t i = 0; i < call->length; i++) {
        size_t start = (address_of(call) + i - i % burst) % call->chip->size;
        call->stored[start - start % page + (start + i % burst) % page] = call->data[i];
    }
    return ACR_CHIP_DONE;
}

static const acr_chip_command commands[] = {
    {.ins = 0x01, .ins_count = 1, .has_data = true, .length = 1, .run = select_page_size},
    {.ins = 0xB0, .ins_count = 2, .run = read_memory},
    {.ins = 0xD0, .ins_count = 2, .has_data = true, .run = write_memory},
    {0},
};

const acr_chip_family acr_chip_i2c = {.commands = commands, .format = NULL};
