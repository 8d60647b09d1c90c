#include "sdk/sim/cards/contact/mcu.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { MASTER_FILE = 0x3F00, OPEN_FILE = 0x0101, SECRET_FILE = 0x0102, PIN_TRIES = 3, OPENING_BALANCE = 1000000 };
enum { BY_NAME = 0x04, NO_ANSWER_WANTED = 0x0C, PROPRIETARY = 0x80 };

static const uint8_t pin[] = {'1', '2', '3', '4'};
static const uint8_t application[] = {0xF0, 'a', 'c', 'r', 'k', 'i', 't'};

typedef struct call {
    acr_mcu_stored *stored;
    acr_mcu_session *session;
    const acr_apdu *apdu;
    uint8_t *out;
    size_t length;
} call;

void acr_mcu_format(acr_mcu_stored *stored)
{
    *stored = (acr_mcu_stored){.tries = PIN_TRIES};
    acr_store_be(stored->balance, 4, OPENING_BALANCE);
}

static void put(call *c, const uint8_t *bytes, size_t length)
{
    if (length)
        memcpy(c->out + c->length, bytes, length);
    c->length += length;
}

static bool data_is(const acr_apdu *apdu, const uint8_t *bytes, size_t length)
{
    return apdu->data_length == length && memcmp(apdu->data, bytes, length) == 0;
}

static size_t size_of(uint16_t file)
{
    return file == OPEN_FILE ? ACR_MCU_FILE_SIZE : file == SECRET_FILE ? ACR_MCU_SECRET_SIZE : 0;
}

static unsigned select_file(call *c)
{
    const acr_apdu *apdu = c->apdu;
    uint16_t file = 0;
    if (apdu->p1 == BY_NAME ? data_is(apdu, application, sizeof application) : !apdu->data_length)
        file = MASTER_FILE;
    else if (apdu->p1 != BY_NAME && apdu->data_length == 2)
        file = (uint16_t)acr_load_be(apdu->data, 2);
    if (file != MASTER_FILE && !size_of(file))
        return 0x6A82;
    c->session->selected = file;
    uint8_t control[] = {0x62, 0x0B, 0x82, 0x01, file == MASTER_FILE ? 0x38 : 0x01, 0x83, 0x02, 0, 0, 0x80, 0x02, 0, 0};
    acr_store_be(control + 7, 2, file);
    acr_store_be(control + 11, 2, (uint32_t)size_of(file));
    if ((apdu->p2 & NO_ANSWER_WANTED) != NO_ANSWER_WANTED)
        put(c, control, sizeof control);
    return 0x9000;
}

/* Finds the rest of the selected file from the offset in P1 and P2. */
static unsigned locate(const call *c, uint8_t **at, size_t *left)
{
    uint16_t file = c->session->selected;
    size_t offset = (size_t)c->apdu->p1 << 8 | c->apdu->p2;
    if (!size_of(file))
        return 0x6986;
    if (file == SECRET_FILE && !c->session->verified)
        return 0x6982;
    if (offset >= size_of(file))
        return 0x6B00;
    *at = (file == OPEN_FILE ? c->stored->file : c->stored->secret) + offset;
    *left = size_of(file) - offset;
    return 0x9000;
}

static unsigned read_binary(call *c)
{
    uint8_t *at = NULL;
    size_t left = 0, wanted = c->apdu->expected;
    unsigned sw = wanted && !c->apdu->data_length ? locate(c, &at, &left) : 0x6700;
    if (sw != 0x9000)
        return sw;
    put(c, at, acr_min_size(wanted, left));
    bool wants_all = wanted == (c->apdu->extended ? 65536 : 256);
    return wanted > left && !wants_all ? 0x6282 : 0x9000;
}

static unsigned update_binary(call *c)
{
    uint8_t *at = NULL;
    size_t left = 0;
    unsigned sw = c->apdu->data_length ? locate(c, &at, &left) : 0x6700;
    if (sw != 0x9000)
        return sw;
    if (c->apdu->data_length > left)
        return 0x6A84;
    memcpy(at, c->apdu->data, c->apdu->data_length);
    return 0x9000;
}

/* Differs each time, and is the same in every run: not for keys. */
static unsigned get_challenge(call *c)
{
    if (!c->apdu->expected || c->apdu->data_length)
        return 0x6700;
    uint32_t state = acr_load_be(c->stored->challenges, 4);
    while (c->length < c->apdu->expected) {
        state = state * 1664525U + 1013904223U;
        c->out[c->length++] = (uint8_t)(state >> 24);
    }
    acr_store_be(c->stored->challenges, 4, state);
    return 0x9000;
}

static unsigned verify(call *c)
{
    if (!c->stored->tries)
        return 0x6983;
    if (c->apdu->data_length) {
        c->session->verified = data_is(c->apdu, pin, sizeof pin);
        c->stored->tries = c->session->verified ? PIN_TRIES : (uint8_t)(c->stored->tries - 1);
    }
    return c->session->verified ? 0x9000 : 0x63C0U | (c->stored->tries & 0x0FU);
}

static unsigned echo(call *c)
{
    put(c, c->apdu->data, c->apdu->data_length);
    return 0x9000;
}

static unsigned get_balance(call *c)
{
    put(c, c->stored->balance, 4);
    put(c, c->stored->debits, 4);
    return 0x9000;
}

static unsigned debit(call *c)
{
    if (c->apdu->data_length < 4)
        return 0x6700;
    uint32_t amount = acr_load_be(c->apdu->data, 4), balance = acr_load_be(c->stored->balance, 4);
    if (amount > balance)
        return 0x6985;
    acr_store_be(c->stored->balance, 4, balance - amount);
    acr_store_be(c->stored->debits, 4, acr_load_be(c->stored->debits, 4) + 1);
    get_balance(c);
    put(c, c->apdu->data + 4, acr_min_size(c->apdu->data_length - 4, ACR_MCU_FILE_SIZE)); /* the caller's reference */
    return 0x9000;
}

static const struct {
    uint8_t cla, ins;
    unsigned (*run)(call *c);
} instructions[] = {
    {.cla = 0x00, .ins = 0xA4, .run = select_file},
    {.cla = 0x00, .ins = 0xB0, .run = read_binary},
    {.cla = 0x00, .ins = 0xD6, .run = update_binary},
    {.cla = 0x00, .ins = 0x84, .run = get_challenge},
    {.cla = 0x00, .ins = 0x20, .run = verify},
    {.cla = PROPRIETARY, .ins = 0xEC, .run = echo},
    {.cla = PROPRIETARY, .ins = 0x5C, .run = get_balance},
    {.cla = PROPRIETARY, .ins = 0x54, .run = debit},
};

bool acr_mcu_knows(uint8_t ins)
{
    for (size_t i = 0; i < ACR_COUNT(instructions); i++)
        if (instructions[i].ins == ins)
            return true;
    return false;
}

size_t acr_mcu_run(acr_mcu_stored *stored, acr_mcu_session *session, const acr_apdu *apdu, uint8_t *response)
{
    call c = {stored, session, apdu, response, 0};
    unsigned sw = apdu->cla == ACR_READER_CLASS && acr_mcu_knows(apdu->ins) ? 0x6E00 : 0x6D00;
    for (size_t i = 0; i < ACR_COUNT(instructions); i++)
        if (instructions[i].ins == apdu->ins && instructions[i].cla == apdu->cla)
            sw = instructions[i].run(&c);
    return acr_sim_sw(response, c.length, sw);
}
