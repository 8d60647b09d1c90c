/* MIFARE Classic as a byte range: one key load, then one authentication a sector. */
#include "sdk/cards/contactless/classic_range.h"

#include "sdk/cards/contactless/classic_layout.h"
#include "sdk/cards/contactless/tag.h"

enum { BLOCK = ACR_CLASSIC_BLOCK_SIZE, KEY_SLOT = 0 };
enum { OPEN_TRAILER }; /* in a job's state: the trailer of the open sector, which is never block 0 */

static uint32_t trailer_address(uint32_t address)
{
    return acr_classic_trailer_after(address / BLOCK) * BLOCK;
}

static acr_area area(const acr_kind_info *info, uint32_t address)
{
    (void)info;
    uint32_t trailer = trailer_address(address);
    uint32_t sector = acr_classic_sector_of(address / BLOCK);
    if (address < BLOCK)
        return (acr_area){0, BLOCK, ACR_AREA_READ_ONLY, "manufacturer block"};
    if (address >= trailer)
        return (acr_area){trailer, BLOCK, ACR_AREA_IRREVERSIBLE | ACR_AREA_SECRET, "sector trailer"};
    uint32_t start = sector ? (acr_classic_trailer_of(sector - 1) + 1) * BLOCK : BLOCK;
    return (acr_area){start, trailer - start, 0, "data"};
}

/* Part of a trailer cannot be merged with the rest, because the keys read as zeros. */
static acr_status check_trailer(const acr_job *job, uint32_t at)
{
    if (at < job->address || at + BLOCK > job->address + job->length)
        return ACR_ERR_ARG;
    acr_classic_trailer fields;
    acr_status status = acr_classic_trailer_decode(job->data + (at - job->address), &fields);
    acr_wipe(&fields, sizeof fields);
    return status;
}

static acr_status check(acr_job *job)
{
    uint32_t end = job->data ? job->address + job->length : 0;
    for (uint32_t at = trailer_address(job->address); at < end; at = trailer_address(at + BLOCK)) {
        acr_status status = check_trailer(job, at);
        if (status != ACR_OK) {
            job->result.address = at;
            return status;
        }
    }
    return job->options.code ? ACR_OK : ACR_ERR_CODE_NEEDED;
}

static acr_status prepare(acr_job *job)
{
    return acr_classic_load_key(job->card, KEY_SLOT, job->options.code);
}

static size_t span(const acr_job *job, uint32_t address, bool writing)
{
    (void)job;
    (void)writing;
    return address < trailer_address(address) ? trailer_address(address) - address : BLOCK;
}

static acr_status open_sector(acr_job *job, uint32_t block)
{
    if (job->state[OPEN_TRAILER] == acr_classic_trailer_after(block))
        return ACR_OK;
    acr_status status = acr_classic_authenticate(job->card, block, job->options.key_type, KEY_SLOT);
    job->state[OPEN_TRAILER] = status == ACR_OK ? acr_classic_trailer_after(block) : 0;
    return status;
}

static acr_status read_range(acr_job *job, uint32_t address, uint8_t *out, size_t length)
{
    acr_status status = open_sector(job, address / BLOCK);
    return status == ACR_OK ? acr_tag_read(job->card, address / BLOCK, out, length) : status;
}

static acr_status write_range(acr_job *job, uint32_t address, const uint8_t *data, size_t length)
{
    uint32_t block = address / BLOCK;
    acr_status status = open_sector(job, block);
    if (status != ACR_OK)
        return status;
    if (acr_classic_is_trailer(block))
        return acr_classic_write_trailer_irreversibly(job->card, acr_classic_sector_of(block), data);
    return acr_tag_update(job->card, block, data, length);
}

/* Writing a trailer has proved it already. */
static uint8_t hidden_bits(const acr_job *job, uint32_t address)
{
    (void)job;
    return address >= trailer_address(address) ? 0xFF : 0;
}

static const acr_driver driver = {.family = ACR_FAMILY_CLASSIC,
                                  .unit = BLOCK,
                                  .area = area,
                                  .check = check,
                                  .prepare = prepare,
                                  .span = span,
                                  .read = read_range,
                                  .write = write_range,
                                  .hidden_bits = hidden_bits};

const acr_kind_info acr_classic_kinds[] = {
    {.kind = ACR_KIND_CLASSIC_MINI, .name = "classicmini", .size = 320, .code_length = 6, .driver = &driver},
    {.kind = ACR_KIND_CLASSIC_1K, .name = "classic1k", .size = 1024, .code_length = 6, .driver = &driver},
    {.kind = ACR_KIND_CLASSIC_4K, .name = "classic4k", .size = 4096, .code_length = 6, .driver = &driver},
    {0},
};
