/* A dump is a range read that starts again after each refusal, once it has salvaged what it can from that place. */
#include <acrkit/dump.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/options.h"
#include "sdk/cards/contactless/classic_layout.h"
#include "sdk/cards/kind_info.h"
#include "sdk/cards/kinds.h"
#include "sdk/cards/range.h"

enum { BLOCK = ACR_CLASSIC_BLOCK_SIZE, KEY = ACR_CLASSIC_KEY_SIZE, ACCESS_BYTES = 3, PAGE = 4 };

typedef struct dump {
    acr_card *card;
    const acr_kind_info *info;
    acr_memory_options asked;   /* as the caller gave them */
    acr_memory_options options; /* for each range read */
    uint32_t start, end;
    uint32_t at; /* every byte before this has been read or passed over */
    uint8_t *out;
    bool *known;
    int tries_left;
    bool has_read;
    acr_status first_refusal;
} dump;

static bool is_classic(const dump *d)
{
    return d->info->driver->family == ACR_FAMILY_CLASSIC;
}

static bool is_refusal(const dump *d, acr_status status)
{
    return status == ACR_ERR_PROTECTED || status == (is_classic(d) ? ACR_ERR_WRONG_CODE : ACR_ERR_CODE_NEEDED);
}

static void report_progress(void *context, size_t done, size_t total)
{
    (void)total;
    const dump *d = context;
    d->asked.progress(d->asked.context, acr_min_size(d->at + done, d->end) - d->start, d->end - d->start);
}

/* Reads from `at` up to `end`, and moves `at` past what was read. */
static acr_status read_until(dump *d, uint32_t end)
{
    acr_memory_result result;
    size_t offset = d->at - d->start;
    acr_status status = acr_range_read(d->card, d->info, d->at, d->out + offset, end - d->at, &d->options, &result);
    memset(d->known + offset, true, result.done);
    d->has_read |= result.done > 0;
    d->at += (uint32_t)result.done;
    if (result.tries_left >= 0) { /* the code stays presented, and each sending of it risks a try */
        d->tries_left = result.tries_left;
        d->options.code = NULL;
        d->options.code_length = 0;
    }
    return status;
}

static uint32_t end_of_unit(const dump *d, uint32_t unit)
{
    return (uint32_t)acr_min_size(d->at - d->at % unit + unit, d->end);
}

/* The refusal may have been for a later area, or for a later page of the same transfer. Within an area, whatever
 * follows a refused page is refused too. */
static acr_status salvage_area(dump *d)
{
    acr_area area = acr_info_area(d->info, d->at);
    uint32_t end = (uint32_t)acr_min_size(area.start + area.length, d->end);
    acr_status status = read_until(d, end);
    if (is_refusal(d, status)) {
        do
            status = read_until(d, (uint32_t)acr_min_size(end_of_unit(d, PAGE), end));
        while (status == ACR_OK && d->at < end);
    }
    if (status != ACR_OK && !is_refusal(d, status))
        return status;
    d->at = end;
    return ACR_OK;
}

static bool has_key(const dump *d, uint32_t block, acr_key_type type)
{
    if (!d->asked.keys)
        return d->asked.key_type == type;
    return d->asked.keys->sectors[acr_classic_sector_of(block)][type].state == ACR_CLASSIC_KEY_WORKED;
}

/* Reads those blocks up to `end` that the sector's access bits let our keys read. */
static acr_status read_allowed_blocks(dump *d, uint32_t end)
{
    uint8_t bytes[BLOCK] = {0};
    acr_classic_trailer trailer;
    uint32_t trailer_block = acr_classic_trailer_after(d->at / BLOCK);
    acr_status status = acr_range_read(d->card, d->info, trailer_block * BLOCK + ACR_CLASSIC_ACCESS_AT,
                                       bytes + ACR_CLASSIC_ACCESS_AT, ACCESS_BYTES, &d->options, NULL);
    if (status == ACR_OK)
        status = acr_classic_trailer_decode(bytes, &trailer);
    while (status == ACR_OK && d->at < end) {
        if (acr_classic_can_read(&trailer, d->at / BLOCK, has_key(d, trailer_block, ACR_KEY_B)))
            status = read_until(d, end_of_unit(d, BLOCK));
        else
            d->at = end_of_unit(d, BLOCK);
    }
    return status;
}

/* The read that was refused has tried the whole key list on this sector, so the list is hidden from the next ones. */
static acr_status salvage_sector(dump *d, acr_status refusal)
{
    uint32_t end = (uint32_t)acr_min_size((acr_classic_trailer_after(d->at / BLOCK) + 1) * (size_t)BLOCK, d->end);
    acr_classic_keys *keys = d->options.keys;
    size_t count = keys ? keys->count : 0;
    if (keys)
        keys->count = 0;
    acr_status status = refusal == ACR_ERR_PROTECTED ? read_allowed_blocks(d, end) : refusal;
    if (keys)
        keys->count = count;
    if (status != ACR_OK && !is_refusal(d, status))
        return status;
    d->at = end;
    return ACR_OK;
}

static acr_status read_all(dump *d)
{
    acr_status status = ACR_OK;
    while (status == ACR_OK && d->at < d->end) {
        status = read_until(d, d->end);
        if (!is_refusal(d, status))
            break;
        if (d->first_refusal == ACR_OK)
            d->first_refusal = status;
        status = is_classic(d) ? salvage_sector(d, status) : salvage_area(d);
    }
    return status == ACR_OK && !d->has_read ? d->first_refusal : status;
}

static bool is_classic_key_known(const dump *d, uint32_t address)
{
    uint32_t block = address / BLOCK, within = address % BLOCK;
    if (within < KEY)
        return has_key(d, block, ACR_KEY_A);
    if (within < ACR_CLASSIC_KEY_B_AT || has_key(d, block, ACR_KEY_B))
        return true;
    /* The card itself may have shown key B. Only access bits that lie within the dump can say so. */
    uint32_t access = block * BLOCK + ACR_CLASSIC_ACCESS_AT;
    return access >= d->start && acr_classic_bits_show_key_b(d->out + (access - d->start));
}

/* A card gives filler in place of a secret that it hides. No contact card shows one before its code is presented, and
 * no Ultralight ever does. */
static void forget_filler(const dump *d)
{
    acr_area area = {0};
    for (uint32_t address = d->start; address < d->end; address++) {
        if (address >= area.start + area.length)
            area = acr_info_area(d->info, address);
        bool *known = &d->known[address - d->start];
        if (*known && area.flags & ACR_AREA_SECRET)
            *known = is_classic(d) ? is_classic_key_known(d, address) : d->card->memory.unlocked;
        if (!*known)
            d->out[address - d->start] = 0;
    }
}

/* A range read puts the keys of a list into the trailers, but leaves a single key out. */
static void fill_in_single_key(const dump *d)
{
    for (uint32_t address = d->start; address < d->end; address++) {
        size_t within_key = address % BLOCK - acr_classic_key_at(d->asked.key_type);
        if (within_key < KEY && acr_classic_is_trailer(address / BLOCK) && d->known[address - d->start])
            d->out[address - d->start] = d->asked.code[within_key];
    }
}

static acr_status run(dump *d)
{
    memset(d->known, false, d->end - d->start);
    d->options = d->asked;
    d->options.progress = d->asked.progress ? report_progress : NULL;
    d->options.context = d;
    acr_status status = acr_card_begin(d->card);
    if (status != ACR_OK)
        return status;
    status = read_all(d);
    forget_filler(d);
    if (is_classic(d) && d->asked.code)
        fill_in_single_key(d);
    if (status == ACR_OK && d->asked.progress)
        report_progress(d, 0, 0);
    return acr_card_end(d->card, status);
}

acr_status acr_memory_dump(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, bool *known, size_t length,
                           const acr_memory_options *options, acr_memory_result *result)
{
    dump d = {.card = card, .info = acr_kind_describe(kind), .start = address, .at = address, .tries_left = -1};
    d.end = address + (uint32_t)length;
    d.out = out;
    d.known = known;
    acr_status status = card && out && known ? acr_options_copy(options, &d.asked, sizeof d.asked) : ACR_ERR_ARG;
    if (status == ACR_OK)
        status = acr_info_check_range(d.info, address, length);
    if (status == ACR_OK && length)
        status = run(&d);
    if (status != ACR_OK && !d.has_read)
        d.at = address;
    if (result)
        *result = (acr_memory_result){.done = d.at - address, .address = d.at, .tries_left = d.tries_left};
    return status;
}
