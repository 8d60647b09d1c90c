/* MIFARE Ultralight and Ultralight C. ACR3x reference manual, 9.2.3 and 9.2.4. */
#include "sdk/cards/contactless/ultralight.h"

#include <acrkit/ultralight.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/contactless/tag.h"
#include "sdk/cards/kind_info.h"
#include "sdk/cards/range.h"

enum { PAGE = ACR_ULTRALIGHT_PAGE_SIZE, MAX_TRANSFER = 16, MAX_PAGES = 48 };
enum { LOCK_PAGE_AT = 8, LOCK_AT = 10, OTP_AT = 12, DATA_AT = 16, STATIC_END = 64, MORE_LOCKS_AT = 160, KEY_AT = 176 };
enum { WRITES_TRIED, WRITES_SINGLY }; /* in a job's state: see acr_tag_write_pages() */

static const acr_area_row map[] = {
    {.end = LOCK_AT, .flags = ACR_AREA_READ_ONLY, .name = "serial number"},
    {.end = OTP_AT, .flags = ACR_AREA_IRREVERSIBLE, .name = "lock bits"},
    {.end = DATA_AT, .flags = ACR_AREA_IRREVERSIBLE, .name = "OTP page"},
    {.end = MORE_LOCKS_AT, .name = "data"},
    {.end = 164, .flags = ACR_AREA_IRREVERSIBLE, .name = "lock bits"},
    {.end = 168, .flags = ACR_AREA_READ_ONLY, .name = "counter"},
    {.end = KEY_AT, .flags = ACR_AREA_IRREVERSIBLE, .name = "access settings"},
    {.end = MAX_PAGES * PAGE, .flags = ACR_AREA_IRREVERSIBLE | ACR_AREA_SECRET, .name = "key"},
};

static bool covers(const acr_job *job, uint32_t address)
{
    return address - job->address < job->length;
}

static acr_status refuse(acr_job *job, uint32_t address)
{
    job->result.address = address;
    return ACR_ERR_PROTECTED;
}

/* Lays the job's bytes over `bits`, the card's own from `address` on, which a write cannot clear. */
static acr_status set_bits(acr_job *job, uint32_t address, uint8_t *bits, size_t length)
{
    for (uint32_t i = 0; i < length; i++) {
        uint8_t wanted = covers(job, address + i) ? job->data[address + i - job->address] : bits[i];
        if (bits[i] & ~wanted)
            return refuse(job, address + i);
        bits[i] = wanted;
    }
    return ACR_OK;
}

/* The job's own lock bits count too, since they are written before the pages that they lock. */
static acr_status check_first_pages(acr_job *job)
{
    uint8_t pages[2 * PAGE], *locks = pages + (LOCK_AT - LOCK_PAGE_AT);
    acr_status status = acr_tag_read(job->card, LOCK_PAGE_AT / PAGE, pages, sizeof pages);
    if (status == ACR_OK)
        status = set_bits(job, LOCK_AT, locks, DATA_AT - LOCK_AT);
    for (uint32_t at = OTP_AT; at < STATIC_END && status == ACR_OK; at++)
        if (covers(job, at) && acr_load_le(locks, 2) >> at / PAGE & 1)
            status = refuse(job, at);
    return status;
}

/* An Ultralight C's later data is locked in groups of four pages. Its key may hide the lock bits and not the data. */
static acr_status check_later_pages(acr_job *job)
{
    static const uint8_t group_bits[] = {1, 2, 3, 5, 6, 7};
    uint8_t locks[PAGE];
    acr_status status = acr_tag_read(job->card, MORE_LOCKS_AT / PAGE, locks, sizeof locks);
    if (status != ACR_OK)
        return status == ACR_ERR_PROTECTED ? ACR_OK : status;
    for (uint32_t at = STATIC_END; at < MORE_LOCKS_AT; at++)
        if (covers(job, at) && locks[0] >> group_bits[(at - STATIC_END) / (4 * PAGE)] & 1)
            return refuse(job, at);
    return set_bits(job, MORE_LOCKS_AT, locks, 2);
}

static acr_status prepare(acr_job *job)
{
    acr_status status = job->data && job->address < STATIC_END ? check_first_pages(job) : ACR_OK;
    return status == ACR_OK && job->data && job->address + job->length > STATIC_END ? check_later_pages(job) : status;
}

static size_t span(const acr_job *job, uint32_t address, bool writing)
{
    (void)job;
    if (!writing)
        return address < KEY_AT ? acr_min_size(MAX_TRANSFER, KEY_AT - address) : MAX_TRANSFER;
    return address >= DATA_AT && address < MORE_LOCKS_AT ? acr_min_size(MAX_TRANSFER, MORE_LOCKS_AT - address) : PAGE;
}

static acr_status read_range(acr_job *job, uint32_t address, uint8_t *out, size_t length)
{
    if (address < KEY_AT)
        return acr_tag_read_pages(job->card, address / PAGE, out, length);
    memset(out, 0, length); /* the card would refuse, and halt */
    return ACR_OK;
}

static acr_status write_range(acr_job *job, uint32_t address, const uint8_t *data, size_t length)
{
    bool singly = job->state[WRITES_SINGLY];
    if (length == PAGE || (job->state[WRITES_TRIED] && !singly))
        return acr_tag_update(job->card, address / PAGE, data, length);
    acr_status status = acr_tag_write_pages(job->card, address / PAGE, data, length, &singly);
    job->state[WRITES_TRIED] = true;
    job->state[WRITES_SINGLY] = singly;
    return status;
}

/* The key, and the two unused bytes after the Ultralight C's lock bits. */
static uint8_t hidden_bits(const acr_job *job, uint32_t address)
{
    (void)job;
    return address >= KEY_AT || address == MORE_LOCKS_AT + 2 || address == MORE_LOCKS_AT + 3 ? 0xFF : 0;
}

static const acr_driver driver = {.family = ACR_FAMILY_ULTRALIGHT,
                                  .unit = PAGE,

                                  .prepare = prepare,
                                  .span = span,
                                  .read = read_range,
                                  .write = write_range,
                                  .hidden_bits = hidden_bits};

const acr_kind_info acr_ultralight_kinds[] = {
    {.kind = ACR_KIND_ULTRALIGHT, .name = "ultralight", .size = 64, .driver = &driver, .map = map},
    {.kind = ACR_KIND_ULTRALIGHT_C, .name = "ultralightc", .size = 192, .driver = &driver, .map = map},
    {0},
};

static acr_status check_pages(const acr_kind_info *info, uint32_t page, size_t length)
{
    if (!info || !length || length % PAGE)
        return ACR_ERR_ARG;
    return page < MAX_PAGES ? ACR_OK : ACR_ERR_RANGE;
}

acr_status acr_ultralight_read(acr_card *card, acr_kind kind, uint32_t page, uint8_t *out, size_t length)
{
    const acr_kind_info *info = acr_info_find(acr_ultralight_kinds, kind);
    acr_status status = check_pages(info, page, length);
    return status == ACR_OK ? acr_range_read(card, info, page * PAGE, out, length, NULL, NULL) : status;
}

acr_status acr_ultralight_write(acr_card *card, acr_kind kind, uint32_t page, const uint8_t *data, size_t length,
                                uint32_t allow)
{
    const acr_kind_info *info = acr_info_find(acr_ultralight_kinds, kind);
    acr_status status = data ? check_pages(info, page, length) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    uint32_t skipped = page * PAGE == LOCK_PAGE_AT ? LOCK_AT - LOCK_PAGE_AT : 0; /* as the card itself does */
    acr_memory_options options = {.size = sizeof options, .allow = allow};
    return acr_range_write(card, info, page * PAGE + skipped, data + skipped, length - skipped, &options, NULL);
}

static acr_status add_locks(acr_card *card, const acr_kind_info *info, uint32_t address, uint32_t bits)
{
    uint8_t locks[2] = {0};
    acr_memory_options options = {.size = sizeof options, .allow = ACR_ALLOW_IRREVERSIBLE};
    acr_status status = acr_range_read(card, info, address, locks, sizeof locks, NULL, NULL);
    acr_store_le(locks, sizeof locks, acr_load_le(locks, sizeof locks) | bits);
    return status == ACR_OK ? acr_range_write(card, info, address, locks, sizeof locks, &options, NULL) : status;
}

acr_status acr_ultralight_lock_irreversibly(acr_card *card, acr_kind kind, uint32_t pages)
{
    const acr_kind_info *info = acr_info_find(acr_ultralight_kinds, kind);
    acr_status status = check_pages(info, 0, PAGE);
    if (status == ACR_OK)
        status = pages > UINT16_MAX && kind == ACR_KIND_ULTRALIGHT ? ACR_ERR_RANGE : acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    if (pages & UINT16_MAX)
        status = add_locks(card, info, LOCK_AT, pages & UINT16_MAX);
    if (status == ACR_OK && pages >> 16)
        status = add_locks(card, info, MORE_LOCKS_AT, pages >> 16);
    return acr_card_end(card, status);
}
