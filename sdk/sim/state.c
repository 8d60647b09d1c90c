#include "sdk/sim/state.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/sim/cards/desfire/desfire.h"
#include "sdk/sim/cards/desfire/factory.h"
#include "sdk/sim/sim.h"
#include "sdk/support/detail.h"
#include "sdk/support/file.h"
#include "sdk/support/hex.h"
#include "sdk/support/text.h"

#define MAGIC "acrkit-state "
#define CARD_PREFIX "card:"
enum { VERSION = 1, LINE_OVERHEAD = 64 };

static acr_status parse_version(const char *line, acr_detail *detail)
{
    if (strncmp(line, MAGIC, strlen(MAGIC)) != 0)
        return acr_fail(detail, ACR_ERR_FORMAT, "this is not a virtual reader's state file");
    char *end = NULL;
    unsigned long version = strtoul(line + strlen(MAGIC), &end, 10);
    if (*end || !version)
        return acr_fail(detail, ACR_ERR_FORMAT, "the version is not a number");
    if (version > VERSION)
        return acr_fail(detail, ACR_ERR_VERSION, "version %lu needs a newer acrkit; this one reads up to %d", version,
                        VERSION);
    return ACR_OK;
}

static acr_status parse_bytes(const char *name, const char *hex, void *out, size_t size, acr_detail *detail)
{
    size_t length = 0;
    acr_status status = acr_hex_parse(hex, out, size, &length, detail);
    if (status == ACR_ERR_BUFFER || (status == ACR_OK && length != size))
        return acr_fail(detail, ACR_ERR_FORMAT, "%s has %zu bytes, not %zu", name, length, size);
    return status;
}

/* A card's line keeps the size that it was released with. What the card has gained since goes on a second line,
 * "card:KIND+", and is as from the factory in a file that lacks that line. */
static size_t first_line_size(const acr_sim_card_kind *kind)
{
    return kind == &acr_sim_desfire ? ACR_DF_FREE_FILE_SIZE : kind->stored_size;
}

static acr_status parse_card(acr_sim *sim, char *name, const char *hex, acr_detail *detail)
{
    char *plus = strchr(name, '+');
    bool is_second_line = plus && !plus[1];
    if (is_second_line)
        *plus = '\0';
    const acr_sim_card_kind *kind = acr_sim_find_card(name);
    if (!kind)
        return acr_fail(detail, ACR_ERR_FORMAT, "this kind of card is unknown; it may need a newer acrkit");
    acr_sim_card *card = acr_sim_own_card(sim, kind);
    if (!card)
        return acr_fail(detail, ACR_ERR_MEMORY, "%s", acr_strerror(ACR_ERR_MEMORY));
    size_t first = first_line_size(kind);
    return is_second_line ? parse_bytes(kind->name, hex, card->stored + first, kind->stored_size - first, detail)
                          : parse_bytes(kind->name, hex, card->stored, first, detail);
}

static acr_status parse_line(acr_sim *sim, char *name, acr_detail *detail)
{
    char *hex = name + strcspn(name, " \t");
    if (*hex)
        *hex++ = '\0';
    if (strncmp(name, CARD_PREFIX, strlen(CARD_PREFIX)) == 0)
        return parse_card(sim, name + strlen(CARD_PREFIX), hex, detail);
    if (strcmp(name, "keys") == 0)
        return parse_bytes(name, hex, &sim->vault.memory, sizeof sim->vault.memory, detail);
    if (strcmp(name, "sleep-timeout") != 0)
        return acr_fail(detail, ACR_ERR_FORMAT, "expected sleep-timeout, keys, card:KIND or end");
    acr_status status = parse_bytes(name, hex, &sim->sleep_seconds, 1, detail);
    if (status == ACR_OK && (sim->sleep_seconds < ACR_MIN_SLEEP_SECONDS || sim->sleep_seconds > ACR_MAX_SLEEP_SECONDS))
        return acr_fail(detail, ACR_ERR_FORMAT, "the sleep timeout is not 4 to 20 seconds");
    return status;
}

static acr_status parse(acr_sim *sim, acr_text *text, acr_detail *detail)
{
    char *line = acr_text_next(text);
    if (!line)
        return acr_fail(detail, ACR_ERR_FORMAT, "this is not a virtual reader's state file");
    acr_status status = parse_version(line, detail);
    while (status == ACR_OK && (line = acr_text_next(text)) && strcmp(line, "end") != 0)
        status = parse_line(sim, line, detail);
    if (status == ACR_OK && !line)
        return acr_fail(detail, ACR_ERR_FORMAT, "the file is cut short: it has no \"end\" line");
    if (status == ACR_OK && acr_text_next(text))
        return acr_fail(detail, ACR_ERR_FORMAT, "there is more after the \"end\" line");
    return status;
}

acr_status acr_sim_load_text(acr_sim *sim, const uint8_t *bytes, size_t length, acr_detail *detail)
{
    acr_text text;
    acr_status status = acr_text_decode(sim->spec.state, bytes, length, &text, detail);
    if (status == ACR_OK && length)
        status = acr_text_locate(&text, parse(sim, &text, detail), detail);
    acr_text_free(&text);
    return status;
}

acr_status acr_sim_load(acr_sim *sim, acr_detail *detail)
{
    const char *path = sim->spec.state;
    if (!*path || acr_file_is_missing(path))
        return ACR_OK;
    uint8_t *bytes = NULL;
    size_t length = 0;
    acr_status status = acr_file_load(path, ACR_MAX_TEXT_FILE, &bytes, &length, detail);
    if (status == ACR_OK)
        status = acr_sim_load_text(sim, bytes, length, detail);
    acr_file_unload(bytes, length);
    return status;
}

static char *put_line(char *at, const char *prefix, const char *name, const void *bytes, size_t size)
{
    at += snprintf(at, LINE_OVERHEAD, "%s%.40s ", prefix, name);
    acr_hex_format(bytes, size, at);
    at[2 * size] = '\n';
    return at + 2 * size + 1;
}

static char *put_card(char *at, const acr_sim_card *card)
{
    size_t first = first_line_size(card->kind), rest = card->kind->stored_size - first;
    char second_name[LINE_OVERHEAD];
    snprintf(second_name, sizeof second_name, "%s+", card->kind->name);
    at = put_line(at, CARD_PREFIX, card->kind->name, card->stored, first);
    return rest ? put_line(at, CARD_PREFIX, second_name, card->stored + first, rest) : at;
}

static char *format(const acr_sim *sim, size_t *length)
{
    size_t room = 4 * LINE_OVERHEAD + 2 * sizeof sim->vault.memory;
    for (const acr_sim_owned_card *owned = sim->cards; owned; owned = owned->next)
        room += 2 * (LINE_OVERHEAD + owned->card.kind->stored_size);
    char *text = malloc(room);
    if (!text)
        return NULL;
    char *at = text + snprintf(text, LINE_OVERHEAD, MAGIC "%d\n", VERSION);
    at = put_line(at, "", "sleep-timeout", &sim->sleep_seconds, 1);
    at = put_line(at, "", "keys", &sim->vault.memory, sizeof sim->vault.memory);
    for (const acr_sim_owned_card *owned = sim->cards; owned; owned = owned->next)
        at = put_card(at, &owned->card);
    at += snprintf(at, LINE_OVERHEAD, "end\n");
    *length = (size_t)(at - text);
    return text;
}

acr_status acr_sim_save(acr_sim *sim, acr_detail *detail)
{
    if (!*sim->spec.state)
        return ACR_OK;
    size_t length = 0;
    char *text = format(sim, &length);
    if (!text)
        return acr_fail(detail, ACR_ERR_MEMORY, "%s", acr_strerror(ACR_ERR_MEMORY));
    acr_status status = ACR_OK;
    if (length != sim->saved_length || memcmp(text, sim->saved, length) != 0)
        status = acr_file_replace(sim->spec.state, ACR_FILE_PRIVATE, text, length, detail);
    acr_wipe(sim->saved, sim->saved_length);
    free(sim->saved);
    sim->saved = text;
    sim->saved_length = length;
    if (status != ACR_OK)
        acr_wipe(text, length); /* so that the next call tries again */
    return status;
}
