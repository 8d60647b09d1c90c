/* Virtual AT88SC101, 102 and 1003, with their fuses intact. The 102's rules are its datasheet's; the others follow it.
 */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contact/memory_card.h"

enum { ISSUER_ZONE = 0x02, CODE = 0x0A, COUNTER = 0x0C, CODE_PROTECTED = 0x0E, FIRST_ZONE = 0x16 };
enum { MANUFACTURER_FUSE, COUNTER_FUSE, ISSUER_FUSE, FUSES };
enum { WRITE_FLAG = 1, READ_FLAG = 2, ERASE_COUNTER_BITS = 128, MAX_ZONES = 3 };

typedef struct zone {
    uint8_t start, key, key_length;
    bool counted; /* the erase counter follows its key */
} zone;

typedef struct layout {
    zone zones[MAX_ZONES];
    uint8_t test, end_of_manufacturer; /* the manufacturer's zone follows the two test bytes */
    uint16_t fuses[FUSES];
    uint8_t rst;
} layout;

static const layout layouts[] = {
    {.zones = {{.start = 0x16, .key = 0x96, .key_length = 4, .counted = true}},
     .test = 0xAA,
     .end_of_manufacturer = 0xAE,
     .fuses = {0x580, 0x5C9, 0x5E0},
     .rst = 1},
    {.zones = {{.start = 0x16, .key = 0x56, .key_length = 6},
               {.start = 0x5C, .key = 0x9C, .key_length = 4, .counted = true}},
     .test = 0xB0,
     .end_of_manufacturer = 0xB4,
     .fuses = {0x5B0, 0x5F9, 0x610},
     .rst = 1},
    {.zones = {{.start = 0x16, .key = 0x36, .key_length = 6},
               {.start = 0x3C, .key = 0x5C, .key_length = 4, .counted = true},
               {.start = 0x80, .key = 0xC0, .key_length = 6}},
     .test = 0x70,
     .end_of_manufacturer = 0x7A,
     .fuses = {0x3F8, 0x3FC, 0x3E0},
     .rst = 0},
};

typedef struct rights {
    bool read, write, erase;
} rights;

static void format(const acr_chip *chip, uint8_t *stored)
{
    /* The 102's fabrication code is 0F0F and its factory code F0F0; the reader reverses the bits of each byte. */
    if (chip->model == 1) {
        memset(stored, 0xF0, 2);
        memset(stored + CODE, 0x0F, 2);
    }
}

static const layout *layout_of(const acr_chip_call *call)
{
    return &layouts[call->chip->model];
}

static bool is_intact(const acr_chip_call *call, unsigned fuse)
{
    unsigned bit = layout_of(call)->fuses[fuse];
    return call->stored[bit / 8] >> bit % 8 & 1;
}

/* A zone's first two bits allow writing and reading. Once seen set, they hold until power-off. */
static unsigned latch_flags(const acr_chip_call *call, size_t index)
{
    unsigned flags = call->stored[layout_of(call)->zones[index].start] & (WRITE_FLAG | READ_FLAG);
    call->session->zones_open |= (uint8_t)(flags << 2 * index);
    return (unsigned)call->session->zones_open >> 2 * index;
}

static rights rights_at(const acr_chip_call *call, size_t address)
{
    const layout *map = layout_of(call);
    bool code = call->session->unlocked, issuer = code && is_intact(call, ISSUER_FUSE);
    if (address < CODE)
        return (rights){true, issuer && address >= ISSUER_ZONE, issuer && address >= ISSUER_ZONE};
    if (address < FIRST_ZONE)
        return (rights){address >= COUNTER || issuer, code || address / 2 == COUNTER / 2, code};
    for (size_t i = 0; i < MAX_ZONES && map->zones[i].start; i++) {
        const zone *z = &map->zones[i];
        size_t key_end = (size_t)z->key + z->key_length;
        unsigned flags = latch_flags(call, i);
        if (address >= z->start && address < z->key)
            return (rights){code || flags & READ_FLAG, issuer || (code && flags & WRITE_FLAG), issuer};
        if (address >= z->key && address < key_end)
            return (rights){issuer, issuer, issuer};
        if (z->counted && address >= key_end && address < key_end + ERASE_COUNTER_BITS / 8)
            return (rights){true, true, issuer};
    }
    if (address / 2 == map->test / 2U)
        return (rights){true, true, true};
    bool maker =
        issuer && is_intact(call, MANUFACTURER_FUSE) && address > map->test && address < map->end_of_manufacturer;
    return (rights){true, maker, maker};
}

static unsigned read_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = (call->p2 + i) % call->chip->size;
        call->reply[call->reply_length++] = rights_at(call, address).read ? call->stored[address] : 0xFF;
    }
    return ACR_CHIP_DONE;
}

static unsigned write_memory(acr_chip_call *call)
{
    for (size_t i = 0; i < call->length; i++) {
        size_t address = (call->p2 + i) % call->chip->size;
        if (rights_at(call, address).write)
            call->stored[address] &= call->data[i];
    }
    return ACR_CHIP_DONE;
}

static unsigned erase_word(acr_chip_call *call)
{
    size_t word = call->p2 % call->chip->size / 2 * 2;
    if (rights_at(call, word).erase)
        memset(call->stored + word, 0xFF, 2);
    return ACR_CHIP_DONE;
}

/* The reader offers eight counter bits, but the chip takes a code only on the first four. */
static unsigned verify_code(acr_chip_call *call)
{
    bool counts = call->stored[COUNTER] & 0x0F;
    if (!acr_chip_spend(call->stored + COUNTER, 8))
        return ACR_CHIP_NO_TRIES;
    if (counts && memcmp(call->stored + CODE, call->data, 2) == 0) {
        call->session->unlocked = true;
        memset(call->stored + COUNTER, 0xFF, 2);
    }
    return ACR_CHIP_DONE;
}

static unsigned erase_zone(acr_chip_call *call, const zone *z)
{
    bool spends = call->p1 == ERASE_COUNTER_BITS;
    if (call->p1 && !(spends && z->counted))
        return ACR_CHIP_BAD_ADDRESS;
    if (spends && !acr_chip_spend(call->stored + z->key + z->key_length, ERASE_COUNTER_BITS))
        return ACR_CHIP_NO_TRIES;
    bool paid = spends || !z->counted || !is_intact(call, COUNTER_FUSE);
    if (paid && call->session->unlocked && memcmp(call->stored + z->key, call->data, z->key_length) == 0)
        memset(call->stored + z->start, 0xFF, (size_t)(z->key - z->start));
    return ACR_CHIP_DONE;
}

static unsigned present(acr_chip_call *call)
{
    if (call->p1 == 8 && call->p2 == CODE && call->length == 2)
        return verify_code(call);
    for (size_t i = 0; i < MAX_ZONES; i++) {
        const zone *z = &layout_of(call)->zones[i];
        if (call->p2 == z->key && call->length == z->key_length)
            return erase_zone(call, z);
    }
    return ACR_CHIP_BAD_ADDRESS;
}

static unsigned blow_fuse(acr_chip_call *call)
{
    const layout *map = layout_of(call);
    unsigned bit = acr_load_be(call->data, 2);
    bool allowed = call->session->unlocked && is_intact(call, ISSUER_FUSE);
    for (size_t i = 0; i < FUSES; i++)
        if (allowed && bit == map->fuses[i] && call->data[2] == 1 && call->data[3] == map->rst)
            call->stored[bit / 8] &= (uint8_t) ~(1U << bit % 8);
    return ACR_CHIP_DONE;
}

static const acr_chip_command commands[] = {
    {.ins = 0xB0, .ins_count = 1, .run = read_memory},
    {.ins = 0xD0, .ins_count = 1, .has_data = true, .run = write_memory},
    {.ins = 0xD2, .ins_count = 1, .run = erase_word},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .run = present},
    {.ins = 0x05, .ins_count = 1, .has_data = true, .length = 4, .run = blow_fuse},
    {0},
};

const acr_chip_family acr_chip_at88sc10x = {.commands = commands, .format = format};
