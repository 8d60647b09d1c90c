#include "sdk/cli/explain/ksn_history.h"

#include <stdlib.h>

#include "sdk/base/bytes.h"

typedef struct acr_cli_ksn_entry {
    uint64_t reader;
    uint32_t highest;
    bool used;
} entry;

uint64_t acr_cli_ksn_reader(const uint8_t ksn[ACR_KSN_SIZE])
{
    enum { COUNTER_BITS_IN_FIRST_EIGHT_BYTES = 5 };
    return ((uint64_t)acr_load_be(ksn, 4) << 32 | acr_load_be(ksn + 4, 4)) >> COUNTER_BITS_IN_FIRST_EIGHT_BYTES;
}

/* The reader's entry, or the unused one where it belongs. The table is never more than half full. */
static entry *find(const acr_cli_ksn_history *history, uint64_t reader)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    size_t at = (size_t)((reader ^ reader >> 32) * golden_ratio >> 32) % history->capacity;
    while (history->entries[at].used && history->entries[at].reader != reader)
        at = (at + 1) % history->capacity;
    return &history->entries[at];
}

static bool grow(acr_cli_ksn_history *history)
{
    acr_cli_ksn_history larger = {.capacity = history->capacity ? 2 * history->capacity : 4, .count = history->count};
    larger.entries = calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries)
        return false;
    for (size_t i = 0; i < history->capacity; i++)
        if (history->entries[i].used)
            *find(&larger, history->entries[i].reader) = history->entries[i];
    free(history->entries);
    *history = larger;
    return true;
}

bool acr_cli_ksn_history_add(acr_cli_ksn_history *history, uint64_t reader, uint32_t counter, bool *rose)
{
    if (2 * history->count >= history->capacity && !grow(history))
        return false;
    entry *found = find(history, reader);
    history->count += !found->used;
    *rose = !found->used || counter > found->highest;
    if (*rose)
        *found = (entry){.reader = reader, .highest = counter, .used = true};
    return true;
}

void acr_cli_ksn_history_free(acr_cli_ksn_history *history)
{
    free(history->entries);
    *history = (acr_cli_ksn_history){0};
}
