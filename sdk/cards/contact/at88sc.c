/* The memory of the AT88SC153 and AT88SC1608, and who may read and write it. */
#include "sdk/cards/contact/at88sc.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { SET_SIZE = 8 };
enum { SETTING = ACR_AREA_IRREVERSIBLE, SECRET = ACR_AREA_IRREVERSIBLE | ACR_AREA_SECRET };

/* Bits of a zone's access register, active at 0. The last two are the AT88SC153's alone. */
enum { WRITE_PASSWORD = 0x80, READ_PASSWORD = 0x40, AUTHENTICATE = 0x20, MODIFY_FORBIDDEN = 0x02, PROGRAM_ONLY = 0x01 };
enum { AUTHENTICATE_TO_WRITE = 0x10, WRITE_LOCK_MODE = 0x04 };

static const acr_area_row at88sc153_map[] = {
    {0x40, 0, "user zone 0"},         {0x80, 0, "user zone 1"},         {0xC0, 0, "user zone 2"},
    {0xE0, SETTING, "configuration"}, {0xF0, SECRET, "authentication"}, {0x100, SECRET, "passwords"},
};

static const acr_area_row at88sc1608_map[] = {
    {0x100, 0, "user zone 0"},         {0x200, 0, "user zone 1"},    {0x300, 0, "user zone 2"},
    {0x400, 0, "user zone 3"},         {0x500, 0, "user zone 4"},    {0x600, 0, "user zone 5"},
    {0x700, 0, "user zone 6"},         {0x800, 0, "user zone 7"},    {0x820, SETTING, "configuration"},
    {0x840, SECRET, "authentication"}, {0x880, SECRET, "passwords"},
};

static const acr_at88sc_chip at88sc153 = {ACR_TYPE_AT88SC153, 8, 2, 64, 0xC0, 0x0C, 3, 0x30, {4, 0x00}, at88sc153_map};
static const acr_at88sc_chip at88sc1608 = {ACR_TYPE_AT88SC1608, 16, 8, 256, 0x800, 0x10, 2, 0x40, {1, 0x80},
                                           at88sc1608_map};

const acr_at88sc_chip *acr_at88sc_chip_of(acr_kind kind)
{
    return kind == ACR_KIND_AT88SC153 ? &at88sc153 : &at88sc1608;
}

acr_at88sc_target acr_at88sc_locate(const acr_at88sc_chip *c, uint32_t address)
{
    if (c == &at88sc153)
        return (acr_at88sc_target){(uint8_t)(address / c->zone_size), (uint16_t)(address % c->zone_size)};
    return (acr_at88sc_target){address >= c->configuration, (uint16_t)(address % c->configuration)};
}

acr_status acr_at88sc_fetch(acr_card *card, const acr_at88sc_chip *c, acr_at88sc_target at, uint8_t *out, size_t length)
{
    return acr_sync_fetch(card, c->type, ACR_SYNC_READ | at.ins, at.p1p2, out, length);
}

bool acr_at88sc_is_password(acr_kind kind, uint32_t password)
{
    uint32_t role = password & ~(uint32_t)ACR_AT88SC_SET_MASK;
    bool named = (role == ACR_PASSWORD_WRITE || role == ACR_PASSWORD_READ) &&
                 (password & ACR_AT88SC_SET_MASK) < acr_at88sc_chip_of(kind)->sets;
    return acr_kind_is_at88sc(kind) && (named || password == ACR_PASSWORD_SECURE_CODE);
}

uint32_t acr_at88sc_spell_out(acr_kind kind, uint32_t password)
{
    return password == ACR_PASSWORD_SECURE_CODE ? ACR_PASSWORD_WRITE + acr_at88sc_chip_of(kind)->sets - 1U : password;
}

/* Each set is a counter and a write password, then a counter and a read password. */
uint32_t acr_at88sc_counter_offset(acr_kind kind, uint32_t password)
{
    uint32_t set = acr_at88sc_spell_out(kind, password) & ACR_AT88SC_SET_MASK;
    return acr_at88sc_chip_of(kind)->passwords + SET_SIZE * set + (password & ACR_PASSWORD_READ ? SET_SIZE / 2 : 0);
}

static acr_area area(acr_kind kind, uint32_t address)
{
    return acr_area_find(acr_at88sc_chip_of(kind)->map, address);
}

static acr_status check(acr_job *job)
{
    return acr_at88sc_is_password(job->kind, job->options.password) ? ACR_OK : ACR_ERR_ARG;
}

/* The password that is active once the job has presented its own; 0 for none. */
static uint32_t active_password(const acr_job *job)
{
    if (job->options.code)
        return acr_at88sc_spell_out(job->kind, job->options.password);
    return job->card->memory.unlocked ? job->card->memory.password : 0;
}

/* A write is read back, so it needs what a read does too. */
static acr_status check_rules(const acr_job *job, uint8_t access, bool writing)
{
    const acr_at88sc_chip *c = acr_at88sc_chip_of(job->kind);
    uint32_t rules = (uint8_t)~access, password = active_password(job);
    uint32_t set = (uint32_t)access >> c->set_shift & (c->sets - 1U);
    bool small = job->kind == ACR_KIND_AT88SC153;
    bool may_write = password == ACR_PASSWORD_WRITE + set, may_read = may_write || password == ACR_PASSWORD_READ + set;
    if (writing && rules & MODIFY_FORBIDDEN)
        return ACR_ERR_PROTECTED;
    if (rules & (writing && small ? AUTHENTICATE | AUTHENTICATE_TO_WRITE : AUTHENTICATE) &&
        !job->card->memory.authenticated)
        return ACR_ERR_CODE_NEEDED;
    if ((rules & READ_PASSWORD && !may_read) || (writing && rules & WRITE_PASSWORD && !may_write))
        return ACR_ERR_CODE_NEEDED;
    bool one_way = writing && rules & (small ? PROGRAM_ONLY | WRITE_LOCK_MODE : PROGRAM_ONLY);
    return one_way && !(job->options.allow & ACR_ALLOW_IRREVERSIBLE) ? ACR_ERR_IRREVERSIBLE : ACR_OK;
}

/* Holds each user zone in this range to its access register. */
static acr_status check_zones(acr_job *job, uint32_t address, size_t length, bool writing)
{
    const acr_at88sc_chip *c = acr_at88sc_chip_of(job->kind);
    if (address >= c->configuration)
        return ACR_OK;
    uint8_t access[8];
    size_t end = acr_min_size(address + length, c->configuration);
    acr_status status =
        acr_at88sc_fetch(job->card, c, acr_at88sc_locate(c, c->configuration + c->access), access, sizeof access);
    for (; status == ACR_OK && address < end; address += c->zone_size - address % c->zone_size) {
        status = check_rules(job, access[address / c->zone_size], writing);
        if (status != ACR_OK)
            job->result.address = address;
    }
    return status;
}

/* A password that may not be changed reads as zeros, so reading back would not prove a new one of zeros. A set is open
 * to its own write password, and all are to the secure code: on the AT88SC1608, only until PER is blown. */
static acr_status check_configuration(acr_job *job)
{
    const acr_at88sc_chip *c = acr_at88sc_chip_of(job->kind);
    uint32_t password = active_password(job), end = job->address + job->length, intact = ACR_AT88SC_PER;
    if (end <= c->configuration)
        return ACR_OK;
    if (!password)
        return ACR_ERR_CODE_NEEDED;
    uint32_t own = c->configuration + acr_at88sc_counter_offset(job->kind, password);
    if (end <= (uint32_t)c->configuration + c->passwords ||
        (password & ACR_PASSWORD_WRITE && job->address >= own && end <= own + SET_SIZE))
        return ACR_OK;
    if (password != acr_at88sc_spell_out(job->kind, ACR_PASSWORD_SECURE_CODE))
        return ACR_ERR_CODE_NEEDED;
    acr_status status =
        job->kind == ACR_KIND_AT88SC1608 ? acr_at88sc_read_fuses(job->card, job->kind, &intact) : ACR_OK;
    return status == ACR_OK && !(intact & ACR_AT88SC_PER) ? ACR_ERR_CODE_NEEDED : status;
}

static acr_status prepare(acr_job *job)
{
    const acr_memory_options *options = &job->options;
    acr_status status = job->data ? check_zones(job, job->address, job->length, true) : ACR_OK;
    if (status == ACR_OK && job->data)
        status = check_configuration(job);
    if (status != ACR_OK || !options->code)
        return status;
    return acr_at88sc_present_code(job->card, job->kind, options->password, options->code, options->allow,
                                   &job->result.tries_left);
}

static size_t span(const acr_job *job, uint32_t address, bool writing)
{
    size_t boundary = writing ? acr_at88sc_chip_of(job->kind)->page : acr_at88sc_chip_of(job->kind)->zone_size;
    return acr_min_size(boundary - address % boundary, ACR_SYNC_MAX_LENGTH);
}

/* A refused read succeeds, and gives zeros or the fuse bits. Data like that is checked against the access register. */
static acr_status read_memory(acr_job *job, uint32_t address, uint8_t *out, size_t length)
{
    const acr_at88sc_chip *c = acr_at88sc_chip_of(job->kind);
    acr_status status = acr_at88sc_fetch(job->card, c, acr_at88sc_locate(c, address), out, length);
    bool suspect =
        status == ACR_OK && !job->data && out[0] <= ACR_AT88SC_ALL_FUSES && memcmp(out, out + 1, length - 1) == 0;
    return suspect ? check_zones(job, address, length, false) : status;
}

static acr_status write_memory(acr_job *job, uint32_t address, const uint8_t *data, size_t length)
{
    const acr_at88sc_chip *c = acr_at88sc_chip_of(job->kind);
    acr_at88sc_target at = acr_at88sc_locate(c, address);
    return acr_sync_send(job->card, c->type, ACR_SYNC_WRITE | at.ins, at.p1p2, data, length);
}

#define DRIVER(type)                                                                                                   \
    {                                                                                                                  \
        .card_type = (type), .unit = 1, .area = area, .check = check, .prepare = prepare, .span = span,                \
        .read = read_memory, .write = write_memory                                                                     \
    }

const acr_driver acr_at88sc153_driver = DRIVER(ACR_TYPE_AT88SC153);
const acr_driver acr_at88sc1608_driver = DRIVER(ACR_TYPE_AT88SC1608);

static acr_status find_address(acr_kind kind, uint32_t zone, uint32_t offset, size_t length, uint32_t *address)
{
    if (!acr_kind_is_at88sc(kind))
        return ACR_ERR_ARG;
    const acr_at88sc_chip *c = acr_at88sc_chip_of(kind);
    bool user = zone != ACR_AT88SC_CONFIGURATION;
    uint32_t size = user ? c->zone_size : acr_kind_size(kind) - c->configuration;
    if ((user && zone >= (uint32_t)c->configuration / c->zone_size) || offset > size || length > size - offset)
        return ACR_ERR_RANGE;
    *address = (user ? zone * size : c->configuration) + offset;
    return ACR_OK;
}

acr_status acr_at88sc_read(acr_card *card, acr_kind kind, uint32_t zone, uint32_t offset, uint8_t *out, size_t length)
{
    uint32_t address = 0;
    acr_status status = find_address(kind, zone, offset, length, &address);
    return status == ACR_OK ? acr_memory_read(card, kind, address, out, length, NULL, NULL) : status;
}

acr_status acr_at88sc_write(acr_card *card, acr_kind kind, uint32_t zone, uint32_t offset, const uint8_t *data,
                            size_t length, uint32_t allow)
{
    uint32_t address = 0;
    acr_status status = find_address(kind, zone, offset, length, &address);
    return status == ACR_OK
               ? acr_sync_write_range(card, kind, acr_at88sc_chip_of(kind)->type, address, data, length, allow)
               : status;
}
