#include <acrkit/at88sc10x.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/contact/erase.h"

enum { TYPE = ACR_TYPE_AT88SC10X, BLOW_FUSE = 0x05, CODE = 0x0A, COUNTER = 0x0C, FIRST_ZONE = 0x16 };
enum { MAX_ZONES = 3, ERASE_TRIES = 128, ACCESS_BITS = 0x03 };
enum { FIXED = ACR_AREA_READ_ONLY, ZONE = ACR_AREA_CLEAR_ONLY, KEY = ACR_AREA_IRREVERSIBLE | ACR_AREA_SECRET };

/* The reader is told of eight counter bits, as the manuals say, but the chips take a code only on the first four. */
static const acr_code security_code = {
    .counter = {.type = TYPE, .ins = ACR_SYNC_READ, .p1p2 = COUNTER, .length = 1, .bits = 4},
    .p1p2 = 8 << 8 | CODE,
    .length = ACR_AT88SC10X_CODE_LENGTH};

#define COMMON_AREAS                                                                                                   \
    {0x02, FIXED, "fabrication code"}, {CODE, ACR_AREA_IRREVERSIBLE, "issuer's zone"},                                 \
        {COUNTER, FIXED | ACR_AREA_SECRET, "security code"}, {0x0E, FIXED, "error counter"},                           \
    {                                                                                                                  \
        FIRST_ZONE, 0, "code-protected zone"                                                                           \
    }

static const acr_area_row at88sc101_map[] = {
    COMMON_AREAS,
    {0x96, ZONE, "application zone 1"},
    {0x9A, KEY, "erase key 1"},
    {0xAA, FIXED, "erase counter"},
    {0xAC, 0, "test zone"},
    {0xAE, ACR_AREA_IRREVERSIBLE, "manufacturer's zone"},
};

static const acr_area_row at88sc102_map[] = {
    COMMON_AREAS,
    {0x56, ZONE, "application zone 1"},
    {0x5C, KEY, "erase key 1"},
    {0x9C, ZONE, "application zone 2"},
    {0xA0, KEY, "erase key 2"},
    {0xB0, FIXED, "erase counter"},
    {0xB2, 0, "test zone"},
    {0xB4, ACR_AREA_IRREVERSIBLE, "manufacturer's zone"},
};

static const acr_area_row at88sc1003_map[] = {
    COMMON_AREAS,
    {0x36, ZONE, "application zone 1"},
    {0x3C, KEY, "erase key 1"},
    {0x5C, ZONE, "application zone 2"},
    {0x60, KEY, "erase key 2"},
    {0x70, FIXED, "erase counter"},
    {0x72, 0, "test zone"},
    {0x7A, ACR_AREA_IRREVERSIBLE, "manufacturer's zone"},
    {0x80, FIXED, "fuses"},
    {0xC0, ZONE, "application zone 3"},
    {0xC6, KEY, "erase key 3"},
};

typedef struct chip {
    const acr_area_row *map;
    uint8_t zones[MAX_ZONES]; /* where each starts; its key follows it */
    uint8_t counted_zone;
    uint16_t fuse_bits[3]; /* by acr_at88sc10x_fuse */
    uint8_t rst_pin;       /* while a fuse is blown */
} chip;

static const chip *chip_of(acr_kind kind)
{
    static const chip chips[] = {
        {at88sc101_map, {FIRST_ZONE}, 1, {0x0580, 0x05C9, 0x05E0}, 1},
        {at88sc102_map, {FIRST_ZONE, 0x5C}, 2, {0x05B0, 0x05F9, 0x0610}, 1},
        {at88sc1003_map, {FIRST_ZONE, 0x3C, 0x80}, 2, {0x03F8, 0x03FC, 0x03E0}, 0},
    };
    return &chips[kind - ACR_KIND_AT88SC101];
}

static acr_area area(acr_kind kind, uint32_t address)
{
    return acr_area_find(chip_of(kind)->map, address);
}

static acr_status check(acr_job *job)
{
    for (size_t i = 0; job->data && !(job->options.allow & ACR_ALLOW_IRREVERSIBLE) && i < MAX_ZONES; i++) {
        uint32_t start = chip_of(job->kind)->zones[i];
        bool covered = start && start >= job->address && start - job->address < job->length;
        if (covered && ~job->data[start - job->address] & ACCESS_BITS) {
            job->result.address = start;
            return ACR_ERR_IRREVERSIBLE;
        }
    }
    return ACR_OK;
}

static acr_status prepare(acr_job *job)
{
    return acr_erase_prepare(job, &security_code);
}

const acr_driver acr_at88sc10x_driver = {.card_type = TYPE,
                                         .unit = 2,
                                         .area = area,
                                         .check = check,
                                         .prepare = prepare,
                                         .span = acr_erase_span,
                                         .read = acr_sync_read,
                                         .write = acr_erase_write};

acr_status acr_at88sc10x_read(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, size_t length)
{
    return acr_sync_read_range(card, kind, TYPE, address, out, length);
}

acr_status acr_at88sc10x_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *data, size_t length,
                               uint32_t allow)
{
    return acr_sync_write_range(card, kind, TYPE, address, data, length, allow);
}

acr_status acr_at88sc10x_erase_word(acr_card *card, acr_kind kind, uint32_t address, uint32_t allow)
{
    return acr_sync_type(kind) == TYPE ? acr_erase_word(card, kind, address, allow) : ACR_ERR_ARG;
}

/* Its key has no length if there is no such zone. */
static acr_erase_key erase_key_of(acr_kind kind, uint32_t zone)
{
    if (acr_sync_type(kind) != TYPE || zone < 1 || zone > MAX_ZONES || !chip_of(kind)->zones[zone - 1])
        return (acr_erase_key){0};
    acr_area data = area(kind, chip_of(kind)->zones[zone - 1]);
    acr_area key = area(kind, data.start + data.length);
    return (acr_erase_key){kind, (uint8_t)data.start, (uint8_t)key.start, (uint8_t)key.length, 0};
}

size_t acr_at88sc10x_key_length(acr_kind kind, uint32_t zone)
{
    return erase_key_of(kind, zone).key_length;
}

acr_status acr_at88sc10x_erase_zone(acr_card *card, acr_kind kind, uint32_t zone, const uint8_t *key, size_t key_length)
{
    acr_erase_key how = erase_key_of(kind, zone);
    return key_length && key_length == how.key_length ? acr_erase_zone(card, &how, key, 0, NULL) : ACR_ERR_ARG;
}

acr_status acr_at88sc10x_erase_zone_irreversibly(acr_card *card, acr_kind kind, uint32_t zone, const uint8_t *key,
                                                 size_t key_length, uint32_t allow, int *tries_left)
{
    acr_erase_key how = erase_key_of(kind, zone);
    how.counter_bits = ERASE_TRIES;
    bool valid = key_length && key_length == how.key_length && zone == chip_of(kind)->counted_zone;
    return acr_erase_zone(card, &how, valid ? key : NULL, allow, tries_left);
}

acr_status acr_at88sc10x_read_tries(acr_card *card, int *tries_left)
{
    return acr_counter_read(card, &security_code.counter, tries_left);
}

acr_status acr_at88sc10x_present_code(acr_card *card, const uint8_t code[ACR_AT88SC10X_CODE_LENGTH], uint32_t allow,
                                      int *tries_left)
{
    return acr_code_present(card, &security_code, code, allow, tries_left);
}

acr_status acr_at88sc10x_change_code(acr_card *card, const uint8_t code[ACR_AT88SC10X_CODE_LENGTH])
{
    acr_status status = code ? acr_code_begin(card, ACR_KIND_AT88SC102) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    status = acr_erase_send(card, TYPE, CODE);
    if (status == ACR_OK)
        status = acr_sync_send(card, TYPE, ACR_SYNC_WRITE, CODE, code, ACR_AT88SC10X_CODE_LENGTH);
    return acr_card_end(card, status == ACR_OK ? acr_code_confirm(card, &security_code, code) : status);
}

acr_status acr_at88sc10x_blow_fuse_irreversibly(acr_card *card, acr_kind kind, acr_at88sc10x_fuse fuse)
{
    bool valid = acr_sync_type(kind) == TYPE && (unsigned)fuse <= ACR_AT88SC10X_ISSUER_FUSE;
    acr_status status = valid ? acr_code_begin(card, kind) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    uint16_t bit = chip_of(kind)->fuse_bits[fuse];
    uint8_t request[] = {(uint8_t)(bit >> 8), (uint8_t)bit, 1 /* the FUS pin */, chip_of(kind)->rst_pin}, found = 0;
    status = acr_sync_send(card, TYPE, BLOW_FUSE, 0, request, sizeof request);
    if (status == ACR_OK)
        status = acr_sync_fetch(card, TYPE, ACR_SYNC_READ, bit / 8, &found, 1);
    return acr_card_end(card, found >> bit % 8 & 1 ? ACR_ERR_READ_BACK : status);
}
