/* A wrong key is slow: it is loaded and tried, and the card that it has halted is then polled and identified. So keys
 * are tried in the order of their chances: the sector's own, those that have opened other sectors, then the list. */
#include "sdk/cards/contactless/classic_search.h"

#include <string.h>

#include "sdk/cards/contactless/classic_layout.h"

enum { KEY = ACR_CLASSIC_KEY_SIZE, KEY_SLOT = 0, ENTRIES = 2 * ACR_CLASSIC_SECTORS };

/* A job's state. */
enum {
    TRAILER, /* of the sector that the next two are about; 0 before the first */
    OPEN,    /* the type of key that it is open with, as a set; empty if it is not open */
    SOUGHT,  /* the types that have been found for it, or looked for in vain */
    LOADED   /* 1 + the number of the entry whose key is in the reader; 0 if none is. The job's one key counts as 1 */
};

static acr_classic_sector_key *entry_at(const acr_job *job, uint32_t number)
{
    return &job->options.keys->sectors[number / 2][number % 2];
}

static uint32_t own_entry(const acr_job *job, acr_key_type type)
{
    return 2 * acr_classic_sector_of(job->state[TRAILER]) + type;
}

static acr_status authenticate(acr_job *job, acr_key_type type)
{
    acr_status status = acr_classic_authenticate(job->card, job->state[TRAILER], type, KEY_SLOT);
    job->state[OPEN] = status == ACR_OK ? 1U << type : 0;
    job->state[SOUGHT] |= job->state[OPEN];
    return status;
}

static acr_status load(acr_job *job, const uint8_t *key)
{
    uint32_t loaded = job->state[LOADED];
    if (loaded && memcmp(entry_at(job, loaded - 1)->key, key, KEY) == 0)
        return ACR_OK;
    job->state[LOADED] = 0;
    return acr_classic_load_key(job->card, KEY_SLOT, key);
}

static acr_status try_key(acr_job *job, acr_key_type type, const uint8_t *key)
{
    acr_status status = load(job, key);
    if (status == ACR_OK)
        status = authenticate(job, type);
    job->options.keys->tries++;
    if (status == ACR_OK) {
        acr_classic_sector_key *own = entry_at(job, own_entry(job, type));
        memmove(own->key, key, KEY);
        own->state = ACR_CLASSIC_KEY_WORKED;
        job->state[LOADED] = 1 + own_entry(job, type);
    } else if (job->options.progress) {
        job->options.progress(job->options.context, job->result.done, job->length);
    }
    return status;
}

static acr_status try_own_key(acr_job *job, acr_key_type type)
{
    acr_classic_sector_key *own = entry_at(job, own_entry(job, type));
    if (own->state == ACR_CLASSIC_KEY_NONE)
        return ACR_ERR_WRONG_CODE;
    own->state = ACR_CLASSIC_KEY_GUESSED; /* it may have worked on another card */
    return try_key(job, type, own->key);
}

/* The number of the entry that is tried in place `rank`. The sector before this one comes first, with the key of the
 * same type, since neighbours often share their keys. */
static uint32_t ranked_entry(const acr_job *job, acr_key_type type, uint32_t rank)
{
    uint32_t sector = (acr_classic_sector_of(job->state[TRAILER]) + ACR_CLASSIC_SECTORS - 1 - rank / 2);
    return 2 * (sector % ACR_CLASSIC_SECTORS) + (type ^ rank % 2);
}

/* Whether `key` is the sector's own, or is among the keys that have worked and rank before `rank`. */
static bool was_tried(const acr_job *job, acr_key_type type, const uint8_t *key, uint32_t rank)
{
    const acr_classic_sector_key *entry = entry_at(job, own_entry(job, type));
    bool found = entry->state != ACR_CLASSIC_KEY_NONE && memcmp(entry->key, key, KEY) == 0;
    while (!found && rank--) {
        entry = entry_at(job, ranked_entry(job, type, rank));
        found = entry->state == ACR_CLASSIC_KEY_WORKED && memcmp(entry->key, key, KEY) == 0;
    }
    return found;
}

static acr_status try_keys_that_worked(acr_job *job, acr_key_type type)
{
    acr_status status = ACR_ERR_WRONG_CODE;
    for (uint32_t rank = 0; status == ACR_ERR_WRONG_CODE && rank < ENTRIES; rank++) {
        const acr_classic_sector_key *entry = entry_at(job, ranked_entry(job, type, rank));
        if (entry->state == ACR_CLASSIC_KEY_WORKED && !was_tried(job, type, entry->key, rank))
            status = try_key(job, type, entry->key);
    }
    return status;
}

static acr_status try_list(acr_job *job, acr_key_type type)
{
    const acr_classic_keys *keys = job->options.keys;
    acr_status status = ACR_ERR_WRONG_CODE;
    for (size_t i = 0; status == ACR_ERR_WRONG_CODE && i < keys->count; i++)
        if (!was_tried(job, type, keys->list + i * KEY, ENTRIES))
            status = try_key(job, type, keys->list + i * KEY);
    if (status == ACR_ERR_WRONG_CODE)
        job->state[SOUGHT] |= 1U << type;
    return status;
}

static bool is_missing(const acr_job *job, acr_key_type type)
{
    return job->state[SOUGHT] >> type & 1 && entry_at(job, own_entry(job, type))->state != ACR_CLASSIC_KEY_WORKED;
}

static acr_status search(acr_job *job, unsigned types)
{
    static acr_status (*const stages[])(acr_job *, acr_key_type) = {try_own_key, try_keys_that_worked, try_list};
    acr_status status = ACR_ERR_WRONG_CODE;
    for (size_t stage = 0; stage < sizeof stages / sizeof *stages; stage++)
        for (acr_key_type type = ACR_KEY_A; status == ACR_ERR_WRONG_CODE && type <= ACR_KEY_B; type++)
            if (types >> type & 1 && !is_missing(job, type))
                status = stages[stage](job, type);
    return status;
}

static acr_status use_only_key(acr_job *job, unsigned types)
{
    if (!(types >> job->options.key_type & 1))
        return ACR_ERR_WRONG_CODE;
    acr_status status = job->state[LOADED] ? ACR_OK : acr_classic_load_key(job->card, KEY_SLOT, job->options.code);
    job->state[LOADED] = status == ACR_OK;
    return status == ACR_OK ? authenticate(job, job->options.key_type) : status;
}

acr_status acr_classic_open(acr_job *job, uint32_t block, unsigned types)
{
    if (job->state[TRAILER] != acr_classic_trailer_after(block)) {
        job->state[TRAILER] = acr_classic_trailer_after(block);
        job->state[OPEN] = job->state[SOUGHT] = 0;
    }
    if (job->state[OPEN] & types)
        return ACR_OK;
    return job->options.keys ? search(job, types) : use_only_key(job, types);
}

void acr_classic_note_halted(acr_job *job)
{
    job->state[OPEN] = 0;
}

acr_status acr_classic_open_with_other_key(acr_job *job, uint32_t block)
{
    unsigned other = ACR_WITH_ANY_KEY & ~job->state[OPEN];
    acr_classic_note_halted(job);
    return acr_classic_open(job, block, other);
}

acr_status acr_classic_find_key(acr_job *job, uint32_t block, acr_key_type type, const uint8_t **key)
{
    acr_status status = job->state[SOUGHT] >> type & 1 ? ACR_OK : acr_classic_open(job, block, 1U << type);
    const acr_classic_sector_key *own = entry_at(job, own_entry(job, type));
    *key = own->state == ACR_CLASSIC_KEY_WORKED ? own->key : NULL;
    return status == ACR_ERR_WRONG_CODE ? ACR_OK : status;
}

void acr_classic_note_new_keys(acr_job *job, uint32_t block, const uint8_t *trailer)
{
    job->state[OPEN] = ACR_WITH_KEY_A;
    if (!job->options.keys)
        return;
    job->state[LOADED] = 0; /* the entry that it names is about to change */
    for (acr_key_type type = ACR_KEY_A; type <= ACR_KEY_B; type++) {
        acr_classic_sector_key *entry = &job->options.keys->sectors[acr_classic_sector_of(block)][type];
        memcpy(entry->key, trailer + acr_classic_key_at(type), KEY);
        entry->state = ACR_CLASSIC_KEY_GUESSED;
    }
}
