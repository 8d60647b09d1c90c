/* Virtual AT88SC153 and AT88SC1608, with every zone open and every fuse intact.
 * The authentication is a stand-in for the chips' secret one: the challenge is the random number XOR the secret seed.
 */
#include <string.h>

#include "sdk/sim/cards/contact/memory_card.h"

enum { SMALL_TYPE = 3, FABRICATION_END = 0x0A, MANUFACTURER_END = 0x0C, AUTHENTICATION_COUNTER = 0x20 };
enum { FAB = 1, CMA = 2, PER = 4 };
enum { READ_PASSWORD = 0x10 };
/* Bits of an access register, active at 0. The last two are the AT88SC153's alone. */
enum { WPE = 0x80, RPE = 0x40, ATE = 0x20, MDF = 0x02, PGO = 0x01, AOW = 0x10, WLM = 0x04 };

typedef struct layout {
    size_t zone_size, page, last_set;
    size_t access, seed, test, test_end, passwords; /* within the configuration zone */
    unsigned set_shift;                             /* of the password set in an access register */
} layout;

static bool is_small(const acr_chip_call *call)
{
    return call->chip->type == SMALL_TYPE;
}

static const layout *layout_of(const acr_chip_call *call)
{
    static const layout small = {.zone_size = 64,
                                 .page = 8,
                                 .last_set = 1,
                                 .access = 0x0C,
                                 .seed = 0x28,
                                 .test = 0x0F,
                                 .test_end = 0x10,
                                 .passwords = 0x30,
                                 .set_shift = 3};
    static const layout large = {.zone_size = 256,
                                 .page = 16,
                                 .last_set = 7,
                                 .access = 0x10,
                                 .seed = 0x30,
                                 .test = 0x38,
                                 .test_end = 0x40,
                                 .passwords = 0x40,
                                 .set_shift = 2};
    return is_small(call) ? &small : &large;
}

static uint8_t *configuration(const acr_chip_call *call)
{
    return call->stored + call->chip->header_at;
}

static uint8_t *fuses(const acr_chip_call *call)
{
    return call->stored + call->chip->size;
}

static void format(const acr_chip *chip, uint8_t *stored)
{
    stored[chip->size] = FAB | CMA | PER;
}

static bool has_password(const acr_chip_call *call, size_t password)
{
    return call->session->unlocked && call->session->password == password;
}

static bool may_configure(const acr_chip_call *call, size_t at, bool writing)
{
    const layout *map = layout_of(call);
    bool issuer = has_password(call, map->last_set) && *fuses(call) & PER;
    if (at >= map->passwords)
        return issuer || has_password(call, (at - map->passwords) / 8) || (!writing && at % 4 == 0);
    if (!writing)
        return issuer || at / 8 != map->seed / 8;
    if (at >= map->test && at < map->test_end)
        return true;
    return issuer && *fuses(call) & (at < FABRICATION_END ? FAB : at < MANUFACTURER_END ? CMA : PER);
}

static unsigned rules_at(const acr_chip_call *call, size_t address)
{
    const layout *map = layout_of(call);
    return address < call->chip->header_at ? ~configuration(call)[map->access + address / map->zone_size] & 0xFFU : 0;
}

static bool may_access(const acr_chip_call *call, size_t address, bool writing)
{
    const layout *map = layout_of(call);
    if (address >= call->chip->header_at)
        return may_configure(call, address - call->chip->header_at, writing);
    unsigned rules = rules_at(call, address);
    size_t set = ~rules >> map->set_shift & map->last_set;
    if (rules & (writing && is_small(call) ? ATE | AOW : ATE) && !call->session->authenticated)
        return false;
    if (!writing)
        return !(rules & RPE) || has_password(call, set) || has_password(call, set | READ_PASSWORD);
    if (is_small(call) && rules & WLM && !(call->stored[address - address % 8] >> address % 8 & 1))
        return false;
    return !(rules & MDF) && (!(rules & WPE) || has_password(call, set));
}

static bool means_fuses(const acr_chip_call *call)
{
    return is_small(call) ? (call->ins & 7) == 4 : call->ins & 1 && call->p2 & 0x80;
}

/* The command's address moved on by `offset`, which rolls over within its zone, or within its page in a write. */
static size_t address_of(const acr_chip_call *call, size_t offset, bool writing)
{
    size_t start, span = layout_of(call)->zone_size;
    if (is_small(call)) {
        start = (call->ins & 3U) * span + call->p2 % span;
    } else if (call->ins & 1) {
        start = call->chip->header_at + call->p2;
        span /= 2;
    } else {
        start = (call->p1 & 7U) * span + call->p2;
    }
    span = writing ? layout_of(call)->page : span;
    return start - start % span + (start + offset) % span;
}

static bool is_known(const acr_chip_call *call)
{
    return is_small(call) || (call->ins & 7) <= 1;
}

static unsigned read_memory(acr_chip_call *call)
{
    if (!is_known(call))
        return ACR_CHIP_UNKNOWN;
    for (size_t i = 0; i < call->length; i++) {
        /* A refused read gives the fuse bits. */
        size_t address = means_fuses(call) ? 0 : address_of(call, i, false);
        bool shown = !means_fuses(call) && may_access(call, address, false);
        call->reply[call->reply_length++] = shown ? call->stored[address] : *fuses(call);
    }
    return ACR_CHIP_DONE;
}

/* The AT88SC1608 ignores the data and blows the next fuse. */
static unsigned write_fuses(acr_chip_call *call)
{
    if (has_password(call, layout_of(call)->last_set))
        *fuses(call) &= is_small(call) ? call->data[0] : (uint8_t)(*fuses(call) - 1);
    return ACR_CHIP_DONE;
}

static unsigned write_memory(acr_chip_call *call)
{
    if (!is_known(call))
        return ACR_CHIP_UNKNOWN;
    if (means_fuses(call))
        return write_fuses(call);
    for (size_t i = 0; i < call->length; i++) {
        size_t address = address_of(call, i, true);
        unsigned rules = rules_at(call, address);
        bool lock_mode = is_small(call) && rules & WLM;
        bool clears_only = rules & PGO || (lock_mode && address % 8 == 0);
        if (may_access(call, address, true) && !(lock_mode && i > 0))
            call->stored[address] = call->data[i] & (clears_only ? call->stored[address] : 0xFF);
    }
    return ACR_CHIP_DONE;
}

/* The AT88SC153 keeps its four tries in both halves of the byte: FF, EE, CC, 88, 00. */
static bool spend(const acr_chip_call *call, uint8_t *counter)
{
    bool had_one = *counter;
    *counter &= (uint8_t)(*counter << 1 & (is_small(call) ? 0xEE : 0xFE));
    return had_one;
}

static unsigned verify_password(acr_chip_call *call)
{
    const layout *map = layout_of(call);
    if (call->length != (is_small(call) ? 3 : 4))
        return ACR_CHIP_BAD_LENGTH;
    size_t sets = map->last_set + 1, which = is_small(call) ? call->p2 : call->data[0];
    if (which >= 2 * sets)
        return ACR_CHIP_BAD_VALUE;
    uint8_t *counter = configuration(call) + map->passwords + which % sets * 8 + which / sets * 4;
    call->session->password = (uint8_t)(which % sets | which / sets * READ_PASSWORD);
    call->session->unlocked = spend(call, counter) && memcmp(counter + 1, call->data + call->length - 3, 3) == 0;
    if (call->session->unlocked)
        *counter = 0xFF;
    return ACR_CHIP_DONE | *counter;
}

static unsigned initialize_authentication(acr_chip_call *call)
{
    call->session->authenticated = false;
    call->session->authenticating = spend(call, configuration(call) + AUTHENTICATION_COUNTER);
    memcpy(call->session->held, call->data, 8);
    return ACR_CHIP_DONE;
}

static unsigned verify_authentication(acr_chip_call *call)
{
    const uint8_t *seed = configuration(call) + layout_of(call)->seed;
    bool right = call->session->authenticating;
    for (size_t i = 0; i < 8; i++)
        right = right && call->data[i] == (call->session->held[i] ^ seed[i]);
    call->session->authenticating = false;
    call->session->authenticated = right;
    if (right)
        configuration(call)[AUTHENTICATION_COUNTER] = 0xFF;
    return ACR_CHIP_DONE;
}

static const acr_chip_command commands[] = {
    {.ins = 0xB0, .ins_count = 5, .run = read_memory},
    {.ins = 0xD0, .ins_count = 5, .has_data = true, .run = write_memory},
    {.ins = 0x20, .ins_count = 1, .has_data = true, .run = verify_password},
    {.ins = 0x84, .ins_count = 1, .has_data = true, .length = 8, .run = initialize_authentication},
    {.ins = 0x82, .ins_count = 1, .has_data = true, .length = 8, .run = verify_authentication},
    {0},
};

const acr_chip_family acr_chip_at88sc = {.commands = commands, .format = format};
