#include "sdk/cli/card/card_transfer.h"

#include <acrkit/dump.h>

#include "sdk/cli/card/card_errors.h"
#include "sdk/cli/console/report.h"

enum { BAR_WIDTH = 30, LINE_WIDTH = 79 };

void acr_cli_card_show_progress(void *context, size_t done, size_t total)
{
    static const char full[] = "##############################";
    const acr_cli_card *session = context;
    fprintf(stderr, "\r%s [%-*.*s] %zu of %zu bytes", session->activity, BAR_WIDTH, (int)(BAR_WIDTH * done / total),
            full, done, total);
    if (session->key_list.keys.count > 1)
        fprintf(stderr, ", %zu keys tried", session->key_list.keys.tries);
}

static void clear_progress(const acr_cli_card *session)
{
    if (session->options.progress)
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
}

/* `verb` is "read" or "write". */
static int check_transfer(acr_cli_card *session, acr_status status, const char *verb, const acr_memory_result *result)
{
    clear_progress(session);
    if (result->tries_left >= 0)
        session->tries_left = result->tries_left;
    acr_area area = {.name = "?"};
    acr_kind_get_area(session->kind, result->address, &area);
    char doing[96];
    snprintf(doing, sizeof doing, "%s byte %u (%s)", verb, (unsigned)result->address, area.name);
    if (status == ACR_ERR_IRREVERSIBLE)
        return acr_cli_fail("cannot %s: that cannot be undone; 'card write --irreversible' allows it", doing);
    if (status == ACR_ERR_ARG && area.flags & ACR_AREA_SECRET)
        return acr_cli_fail("cannot %s: its keys cannot be read, so give all of its bytes or none", doing);
    if (status == ACR_ERR_ARG && session->kind == ACR_KIND_FELICA)
        return acr_cli_fail("cannot %s: --service is not one of random access; use 'acrkit apdu' for others", doing);
    return acr_cli_card_check(session, status, doing);
}

int acr_cli_card_fetch(acr_cli_card *session, acr_image *image)
{
    acr_memory_result result;
    session->activity = "Reading";
    acr_status status = acr_memory_read(session->card, session->kind, image->start, image->bytes, image->length,
                                        &session->options, &result);
    return check_transfer(session, status, "read", &result);
}

int acr_cli_card_salvage(acr_cli_card *session, acr_image *image)
{
    acr_memory_result result;
    session->activity = "Reading";
    bool *known = image->unknown; /* the library's flags have the opposite sense, and are turned round below */
    acr_status status = acr_memory_dump(session->card, session->kind, image->start, image->bytes, known, image->length,
                                        &session->options, &result);
    for (size_t i = 0; i < image->length; i++)
        image->unknown[i] = !known[i];
    return check_transfer(session, status, "read", &result);
}

int acr_cli_card_store(acr_cli_card *session, uint32_t address, const uint8_t *data, size_t length)
{
    acr_memory_result result;
    session->activity = "Writing";
    acr_status status =
        acr_memory_write(session->card, session->kind, address, data, length, &session->options, &result);
    int code = check_transfer(session, status, "write", &result);
    if (code && !result.done && !result.uncertain)
        acr_cli_note("None of those bytes was written.");
    else if (code)
        acr_cli_note("%zu of %zu bytes were written and verified. The next %zu, from byte %zu, may have changed; the "
                     "rest are untouched.",
                     result.done, length, result.uncertain, address + result.done);
    return code;
}
