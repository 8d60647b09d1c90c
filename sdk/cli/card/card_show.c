#include "sdk/cli/card/card_show.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"

/* Such as "1048560-1048575". */
typedef char range_text[24];

typedef bool byte_test(const acr_image *image, size_t offset);

void acr_cli_card_begin_record(const acr_cli_card *session)
{
    acr_out_begin(&session->cli->out, ACR_OUT_BLOCK);
    acr_out_text(&session->cli->out, "kind", acr_kind_name(session->kind));
}

void acr_cli_card_end_record(const acr_cli_card *session)
{
    if (session->tries_left >= 0)
        acr_out_integer(&session->cli->out, "tries_left", session->tries_left);
    acr_out_end(&session->cli->out);
}

void acr_cli_card_withhold_secrets(const acr_cli_card *session, acr_image *image)
{
    if (acr_cli_has(session->cli, "reveal"))
        return;
    bool any = false;
    for (size_t i = 0; i < image->length; i++) {
        if (!image->unknown[i] && acr_image_is_secret(image, i)) {
            acr_image_forget(image, i, 1);
            any = true;
        }
    }
    if (any)
        acr_cli_note("Codes and keys are withheld; --reveal shows them.");
}

static bool is_missing_secret(const acr_image *image, size_t offset)
{
    return image->unknown[offset] && acr_image_is_secret(image, offset);
}

static size_t count_bytes(const acr_image *image, byte_test *test)
{
    size_t count = 0;
    for (size_t i = 0; i < image->length; i++)
        count += test(image, i);
    return count;
}

/* Counts the runs of bytes that pass `test`, and describes them in `texts` unless that is NULL. */
static size_t find_runs(const acr_image *image, byte_test *test, range_text *texts)
{
    size_t count = 0;
    for (size_t last = 0; last < image->length; last++) {
        if (!test(image, last))
            continue;
        size_t first = last;
        while (last + 1 < image->length && test(image, last + 1))
            last++;
        if (texts)
            snprintf(texts[count], sizeof *texts, last > first ? "%u-%u" : "%u", (unsigned)(image->start + first),
                     (unsigned)(image->start + last));
        count++;
    }
    return count;
}

static void list_runs(acr_out *out, const char *key, const acr_image *image, byte_test *test)
{
    size_t count = find_runs(image, test, NULL);
    if (!count)
        return;
    range_text *texts = calloc(count, sizeof *texts);
    const char **list = calloc(count, sizeof *list);
    if (texts && list) {
        find_runs(image, test, texts);
        for (size_t i = 0; i < count; i++)
            list[i] = texts[i];
        acr_out_list(out, key, list, count);
    }
    free((void *)list);
    free(texts);
}

void acr_cli_card_list_gaps(const acr_cli_card *session, const acr_image *image)
{
    acr_out *out = &session->cli->out;
    if (!out->json)
        return;
    list_runs(out, "unread", image, acr_image_is_unread);
    list_runs(out, "withheld", image, is_missing_secret);
}

void acr_cli_card_print_json(const acr_cli_card *session, const acr_image *image)
{
    acr_cli_card_begin_record(session);
    acr_out_integer(&session->cli->out, "at", image->start);
    acr_out_hex(&session->cli->out, "data", image->bytes, image->length);
    acr_cli_card_list_gaps(session, image);
    acr_cli_card_end_record(session);
}

/* Lists the sectors that have a byte that passes `test`, as "1, 4, 5". */
static void name_sectors(const acr_image *image, byte_test *test, char *text, size_t size)
{
    size_t used = 0;
    uint32_t named = UINT32_MAX;
    text[0] = '\0';
    for (size_t i = 0; i < image->length && used < size; i++) {
        uint32_t sector = acr_classic_sector_of((image->start + (uint32_t)i) / ACR_CLASSIC_BLOCK_SIZE);
        if (sector != named && test(image, i)) {
            used += (size_t)snprintf(text + used, size - used, used ? ", %u" : "%u", (unsigned)sector);
            named = sector;
        }
    }
}

static void warn_of_sectors(const acr_image *image)
{
    char unread[4 * ACR_CLASSIC_SECTORS], keyless[sizeof unread];
    name_sectors(image, acr_image_is_unread, unread, sizeof unread);
    name_sectors(image, is_missing_secret, keyless, sizeof keyless);
    if (*unread)
        acr_cli_warn("this dump is partial: %zu bytes could not be read, in sector %s; --keys FILE tries more keys",
                     count_bytes(image, acr_image_is_unread), unread);
    if (strcmp(keyless, unread) != 0 && *keyless)
        acr_cli_warn("a key is not known for sector %s; a format that cannot mark that holds zeros for it", keyless);
}

void acr_cli_card_warn_of_gaps(const acr_image *image)
{
    if (image->family == ACR_IMAGE_CLASSIC) {
        warn_of_sectors(image);
        return;
    }
    size_t first = 0;
    while (first < image->length && !acr_image_is_unread(image, first))
        first++;
    if (first < image->length)
        acr_cli_warn("this dump is partial: %zu bytes could not be read, the first of them byte %zu (%s); a "
                     "password or key may protect them",
                     count_bytes(image, acr_image_is_unread), image->start + first, acr_image_area(image, first).name);
}
