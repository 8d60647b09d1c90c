/* Virtual MIFARE Ultralight and Ultralight C, and a larger tag of the same kind that comes formatted for NDEF. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contactless/tag.h"

enum { PAGE = 4, MAX_TRANSFER = 16, LOCK_PAGE = 2, OTP_PAGE = 3, STATIC_PAGES = 16, LOCK_AT = 10 };
/* Pages of the Ultralight C. */
enum { MORE_LOCKS = 40, COUNTER = 41, FIRST_GUARDED = 42, GUARD_MODE = 43, KEY = 44, C_PAGES = 48 };

typedef struct ultralight_session {
    bool halted;
    unsigned first_guarded; /* pages from here on need the key; like the mode, it takes effect at the next reset */
    bool guards_reads;
} ultralight_session;

static bool is_c(const acr_sim_card *card)
{
    return card->kind == &acr_sim_ultralight_c;
}

static uint8_t *page_at(const acr_sim_card *card, unsigned page)
{
    return card->stored + (size_t)page * PAGE;
}

static void format(acr_sim_card *card)
{
    static const uint8_t serial[] = {0x04, 0x11, 0x22, 0xBF, 0x33, 0x44, 0x55, 0x66, 0x44, 0x48};
    static const uint8_t factory_key[16] = {'B', 'R', 'E', 'A', 'K', 'M', 'E', 'I',
                                            'F', 'Y', 'O', 'U', 'C', 'A', 'N', '!'};
    static const uint8_t empty_ndef[] = {0xE1, 0x10, 0x3E, 0x00, 0x03, 0x00, 0xFE, 0x00};
    memset(card->stored, 0, card->kind->stored_size);
    memcpy(card->stored, serial, sizeof serial);
    if (is_c(card)) {
        *page_at(card, FIRST_GUARDED) = C_PAGES;
        memcpy(page_at(card, KEY), factory_key, sizeof factory_key);
    }
    if (card->kind == &acr_sim_ndef_type2)
        memcpy(page_at(card, OTP_PAGE), empty_ndef, sizeof empty_ndef);
}

static size_t reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR])
{
    ultralight_session *session = card->session;
    session->first_guarded = is_c(card) ? *page_at(card, FIRST_GUARDED) : UINT8_MAX;
    session->guards_reads = is_c(card) && !(*page_at(card, GUARD_MODE) & 1);
    return acr_sim_tag_storage_atr(0x03, is_c(card) ? 0x003A : 0x0003, atr);
}

/* A read that runs past the readable pages goes on from page 0. */
static bool read_pages(const acr_sim_card *card, unsigned page, uint8_t *out, size_t length)
{
    const ultralight_session *session = card->session;
    size_t end = is_c(card) ? KEY : card->kind->stored_size / PAGE;
    if (session->guards_reads)
        end = acr_min_size(end, session->first_guarded);
    if (page >= end)
        return false;
    for (size_t i = 0; i < length; i++)
        out[i] = card->stored[((size_t)page * PAGE + i) % (end * PAGE)];
    return true;
}

static bool is_locked(const acr_sim_card *card, unsigned page)
{
    if (page < STATIC_PAGES)
        return page < LOCK_PAGE || (page > LOCK_PAGE && acr_load_le(card->stored + LOCK_AT, 2) >> page & 1);
    if (!is_c(card) || page == MORE_LOCKS)
        return false;
    static const uint8_t data_bits[] = {1, 2, 3, 5, 6, 7}; /* each locks four pages */
    size_t bit = page < MORE_LOCKS ? data_bits[(page - STATIC_PAGES) / 4] : 12 + acr_min_size(page, KEY) - COUNTER;
    return acr_load_le(page_at(card, MORE_LOCKS), 2) >> bit & 1;
}

/* Some lock bits freeze others. */
typedef struct freeze_rule {
    uint16_t bit, frozen;
} freeze_rule;

static void set_locks(uint8_t *locks, const uint8_t *data, const freeze_rule *rules)
{
    uint32_t held = acr_load_le(locks, 2), wanted = acr_load_le(data, 2);
    for (; rules->bit; rules++)
        if (held & rules->bit)
            wanted &= ~(uint32_t)rules->frozen;
    acr_store_le(locks, 2, held | wanted);
}

/* The first write sets the counter, and each later one adds up to 15. */
static bool count_up(uint8_t *counter, const uint8_t *data)
{
    uint32_t value = acr_load_le(counter, 2);
    value += value ? data[0] & 0x0FU : acr_load_le(data, 2);
    if (value <= UINT16_MAX)
        acr_store_le(counter, 2, value);
    return value <= UINT16_MAX;
}

static bool write_page(acr_sim_card *card, unsigned page, const uint8_t *data)
{
    static const freeze_rule first_rules[] = {{0x0001, 0x0008}, {0x0002, 0x03F0}, {0x0004, 0xFC00}, {0}};
    static const freeze_rule more_rules[] = {{0x0001, 0x000E},
                                             {0x0010, 0x00E0},
                                             {0x0100, 0x1000},
                                             {0x0200, 0x2000},
                                             {0x0400, 0x4000},
                                             {0x0800, 0x8000},
                                             {0}};
    if (page >= card->kind->stored_size / PAGE || page >= ((ultralight_session *)card->session)->first_guarded ||
        is_locked(card, page))
        return false;
    uint8_t *bytes = page_at(card, page);
    if (page == LOCK_PAGE)
        set_locks(bytes + 2, data + 2, first_rules);
    else if (page == OTP_PAGE)
        acr_store_le(bytes, PAGE, acr_load_le(bytes, PAGE) | acr_load_le(data, PAGE));
    else if (is_c(card) && page == MORE_LOCKS)
        set_locks(bytes, data, more_rules);
    else if (is_c(card) && page == COUNTER)
        return count_up(bytes, data);
    else
        memcpy(bytes, data, PAGE);
    return true;
}

static size_t give_uid(const acr_sim_card *card, const uint8_t *command, uint8_t *response)
{
    uint8_t uid[7];
    memcpy(uid, card->stored, 3);
    memcpy(uid + 3, page_at(card, 1), PAGE);
    return acr_sim_tag_get_data(command, uid, sizeof uid, NULL, response);
}

static size_t transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response)
{
    ultralight_session *session = card->session;
    if (acr_sim_tag_is_get_data(command, length))
        return give_uid(card, command, response);
    size_t count = length > 4 ? command[4] : 0;
    bool reading = command[1] == 0xB0 && length == 5, writing = command[1] == 0xD6 && length == 5 + count;
    if (command[0] != 0xFF || command[2] || !(reading || writing) || !count || count % PAGE || count > MAX_TRANSFER)
        return acr_sim_sw(response, 0, ACR_SIM_FAILED);
    if (reading && !session->halted)
        session->halted = !read_pages(card, command[3], response, count);
    for (unsigned i = 0; writing && i < count / PAGE && !session->halted; i++)
        session->halted = !write_page(card, command[3] + i, command + 5 + (size_t)i * PAGE);
    if (session->halted)
        return acr_sim_sw(response, 0, ACR_SIM_FAILED);
    return acr_sim_sw(response, reading ? count : 0, ACR_SIM_DONE);
}

#define ULTRALIGHT(name, pages)                                                                                        \
    {                                                                                                                  \
        name, ACR_SIM_TYPE_A, NULL, (size_t)(pages)*PAGE, sizeof(ultralight_session), format, reset, transmit          \
    }

const acr_sim_card_kind acr_sim_ultralight = ULTRALIGHT("ultralight", STATIC_PAGES);
const acr_sim_card_kind acr_sim_ultralight_c = ULTRALIGHT("ultralightc", C_PAGES);
const acr_sim_card_kind acr_sim_ndef_type2 = ULTRALIGHT("ndef-type2", 128);
