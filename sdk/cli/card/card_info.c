#include "sdk/cli/card/card_info.h"

#include <acrkit/at88sc.h>
#include <acrkit/at88sc10x.h>
#include <acrkit/contactless.h>
#include <acrkit/sle4404.h>
#include <acrkit/sle4428.h>
#include <acrkit/sle4442.h>
#include <acrkit/ultralight.h>
#include <string.h>

#include "sdk/cards/kinds.h"
#include "sdk/cli/card/card_bank.h"
#include "sdk/cli/card/card_errors.h"
#include "sdk/cli/card/card_session.h"
#include "sdk/cli/card/card_show.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/desfire/survey.h"

/* A map with more areas than this only repeats its sectors. */
enum { MOST_AREAS = 16, MOST_PROTECTABLE = 1024 };

typedef struct facts {
    uint8_t uid[16];
    size_t uid_length;
    uint8_t protection[MOST_PROTECTABLE / 8];
    size_t protectable;
    uint32_t fuses;
    bool has_fuses;
    acr_cli_desfire_survey desfire;
    acr_cli_bank_facts bank;
} facts;

static acr_status ask_tries(acr_cli_card *session)
{
    acr_card *card = session->card;
    int *tries = &session->tries_left;
    switch (acr_kind_code_length(session->kind) ? acr_kind_family(session->kind) : ACR_FAMILY_NONE) {
    case ACR_FAMILY_SLE4442:
        return acr_sle4442_read_tries(card, tries);
    case ACR_FAMILY_SLE4428:
        return acr_sle4428_read_tries(card, tries);
    case ACR_FAMILY_SLE4404:
        return acr_sle4404_read_tries(card, tries);
    case ACR_FAMILY_AT88SC10X:
        return acr_at88sc10x_read_tries(card, tries);
    case ACR_FAMILY_AT88SC:
        return acr_at88sc_read_tries(card, session->kind, session->options.password, tries);
    default:
        return ACR_OK;
    }
}

static acr_status ask_locks(const acr_cli_card *session, facts *found)
{
    switch (acr_kind_family(session->kind)) {
    case ACR_FAMILY_SLE4442:
        found->protectable = ACR_SLE4442_PROTECTABLE;
        return acr_sle4442_read_protection(session->card, found->protection);
    case ACR_FAMILY_SLE4428:
        found->protectable = MOST_PROTECTABLE;
        return acr_sle4428_read_protection(session->card, 0, MOST_PROTECTABLE, found->protection,
                                           sizeof found->protection);
    case ACR_FAMILY_AT88SC:
        found->has_fuses = true;
        return acr_at88sc_read_fuses(session->card, session->kind, &found->fuses);
    default:
        return ACR_OK;
    }
}

static acr_status ask(acr_cli_card *session, facts *found)
{
    if (acr_card_slot(session->card) == ACR_SLOT_CONTACTLESS)
        return acr_contactless_get_uid(session->card, found->uid, sizeof found->uid, &found->uid_length);
    acr_status status = ask_tries(session);
    if (status == ACR_ERR_WRONG_CARD && !acr_cli_has(session->cli, "type")) {
        session->kind = ACR_KIND_SLE4432; /* it has the SLE4442's ATR, and no counter */
        status = ACR_OK;
    }
    return status == ACR_OK ? ask_locks(session, found) : status;
}

/* These can come from a card that is still there. Any other failure is the link's, or means that the card has gone. */
static bool is_bad_answer(acr_status status)
{
    switch (status) {
    case ACR_ERR_BUFFER:
    case ACR_ERR_LIMIT:
    case ACR_ERR_PROTOCOL:
    case ACR_ERR_UNSUPPORTED:
    case ACR_ERR_READER_COMMAND:
    case ACR_ERR_READER_PARAMETER:
    case ACR_ERR_CARD_MUTE:
    case ACR_ERR_SLOT:
    case ACR_ERR_CARD_PROTOCOL:
        return true;
    default:
        return status >= ACR_ERR_CARD;
    }
}

/* Any processor card may be asked, and one that dislikes the questions still has an ATR to show. */
static acr_status ask_applications(const acr_cli_card *session, facts *found)
{
    if (session->kind != ACR_KIND_MCU && session->kind != ACR_KIND_ISO14443)
        return ACR_OK;
    acr_status status = ACR_OK;
    if (session->kind == ACR_KIND_ISO14443)
        status = acr_cli_survey_desfire(session->card, &found->desfire);
    if (status == ACR_OK && !found->desfire.is_desfire)
        status = acr_cli_ask_bank_card(session->card, acr_cli_has(session->cli, "reveal"), &found->bank);
    if (!is_bad_answer(status))
        return status;
    acr_cli_warn("the card's applications could not all be read. %s", acr_strerror(status));
    return ACR_OK;
}

static bool is_locked(const facts *found, size_t address)
{
    return address < found->protectable && !(found->protection[address / 8] >> address % 8 & 1);
}

static void print_locked(acr_out *out, const facts *found)
{
    char texts[MOST_PROTECTABLE / 2][24];
    const char *ranges[MOST_PROTECTABLE / 2];
    size_t count = 0;
    for (unsigned last = 0; last < found->protectable; last++) {
        if (!is_locked(found, last))
            continue;
        unsigned first = last;
        while (is_locked(found, last + 1))
            last++;
        snprintf(texts[count], sizeof *texts, last > first ? "%u-%u" : "%u", first, last);
        ranges[count] = texts[count];
        count++;
    }
    acr_out_list(out, "locked_bytes", ranges, count);
}

static void print_fuses(acr_out *out, uint32_t intact)
{
    static const char *const names[] = {"fab", "cma", "per"};
    const char *blown[3];
    size_t count = 0;
    for (size_t i = 0; i < 3; i++)
        if (!(intact >> i & 1))
            blown[count++] = names[i];
    acr_out_list(out, "blown_fuses", blown, count);
}

static const char *describe_flags(uint32_t flags)
{
    if (flags & ACR_AREA_READ_ONLY)
        return " (read only)";
    if (flags & ACR_AREA_IRREVERSIBLE)
        return " (needs --irreversible)";
    return flags & ACR_AREA_CLEAR_ONLY ? " (a write only clears bits)" : "";
}

static void print_map(acr_out *out, acr_kind kind)
{
    acr_area area = {0};
    for (size_t i = 0; area.start + area.length < acr_kind_size(kind); i++) {
        acr_kind_get_area(kind, area.start + area.length, &area);
        if (i == MOST_AREAS) {
            acr_out_say(out, "  and so on");
            return;
        }
        acr_out_say(out, "%s%6u to %-6u %s%s", i ? "     " : "Bytes", (unsigned)area.start,
                    (unsigned)(area.start + area.length - 1), area.name, describe_flags(area.flags));
    }
}

static void print_facts(const acr_cli_card *session, const facts *found)
{
    acr_out *out = &session->cli->out;
    size_t length;
    const uint8_t *atr = acr_card_atr(session->card, &length);
    acr_cli_card_begin_record(session);
    if (session->kind == ACR_KIND_UNKNOWN || session->kind == ACR_KIND_I2C)
        acr_out_say(out, " (the ATR tells no more; other commands need --type)");
    acr_out_hex(out, "atr", atr, length);
    if (found->uid_length)
        acr_out_hex(out, "uid", found->uid, found->uid_length);
    if (acr_kind_size(session->kind))
        acr_out_integer(out, "size", acr_kind_size(session->kind));
    if (session->is_partly_readable) {
        acr_out_integer(out, "readable_bytes", (int64_t)session->readable_pages * ACR_ULTRALIGHT_PAGE_SIZE);
        acr_out_say(out, " (a password closes the rest, or it is a chip of another size)");
    }
    acr_cli_show_desfire(out, &found->desfire);
    acr_cli_show_bank_card(out, &found->bank);
    if (found->protectable)
        print_locked(out, found);
    if (found->has_fuses)
        print_fuses(out, found->fuses);
    acr_cli_card_end_record(session);
    if (acr_kind_family(session->kind))
        print_map(out, session->kind);
}

int acr_cli_card_info(acr_cli_card *session)
{
    facts found = {0};
    int code = acr_cli_card_power(session);
    if (!code && acr_cli_has(session->cli, "type"))
        code = acr_cli_card_check_atr(session, acr_kind_size(session->kind));
    if (!code)
        code = acr_cli_card_check(session, ask(session, &found), "ask the card");
    if (!code)
        code = acr_cli_card_check(session, ask_applications(session, &found), "ask for the card's applications");
    if (!code)
        print_facts(session, &found);
    acr_cli_free_desfire_survey(&found.desfire);
    acr_wipe(&found, sizeof found);
    return code;
}
