#include "sdk/cli/card/card_session.h"

#include <acrkit/ultralight.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "sdk/cards/contactless/ultralight_chip.h"
#include "sdk/cards/guess.h"
#include "sdk/cards/kind_info.h"
#include "sdk/cards/kinds.h"
#include "sdk/cli/card/card_errors.h"
#include "sdk/cli/card/card_keys.h"
#include "sdk/cli/card/card_transfer.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/card_power.h"
#include "sdk/cli/session/connect.h"

static int parse_kind(const acr_cli *cli, acr_kind *kind)
{
    const char *name = acr_cli_value(cli, "type");
    *kind = acr_kind_from_name(name);
    if (!name || *kind != ACR_KIND_UNKNOWN)
        return ACR_EXIT_OK;
    char names[640] = "";
    for (size_t i = 0, used = 0; acr_kind_at(i) != ACR_KIND_UNKNOWN && used < sizeof names; i++)
        if (acr_kind_family(acr_kind_at(i)))
            used += (size_t)snprintf(names + used, sizeof names - used, used ? ", %s" : "%s",
                                     acr_kind_name(acr_kind_at(i)));
    return acr_cli_usage(cli, "--type takes one of %s; not '%s'", names, name);
}

static int parse_password(const acr_cli *cli, uint32_t *password)
{
    const char *word = acr_cli_value(cli, "password");
    if (!word || strcasecmp(word, "secure") == 0)
        return ACR_EXIT_OK;
    bool read = strncasecmp(word, "read", 4) == 0;
    const char *set = read ? word + 4 : strncasecmp(word, "write", 5) == 0 ? word + 5 : "";
    if (*set < '0' || *set > '7' || set[1])
        return acr_cli_usage(cli, "--password names a password: secure, write0 to write7 or read0 to read7. "
                                  "Its value goes in --code");
    *password = (read ? ACR_PASSWORD_READ : ACR_PASSWORD_WRITE) + (uint32_t)(*set - '0');
    return ACR_EXIT_OK;
}

static const char *code_option(const acr_cli *cli)
{
    return acr_cli_has(cli, "key") ? "key" : "code";
}

int acr_cli_card_parse(acr_cli *cli, acr_cli_card *session)
{
    *session = (acr_cli_card){.cli = cli, .tries_left = -1};
    acr_memory_options *options = &session->options;
    *options =
        (acr_memory_options){.size = sizeof *options,
                             .allow = (acr_cli_has(cli, "irreversible") ? ACR_ALLOW_IRREVERSIBLE : 0U) |
                                      (acr_cli_has(cli, "last-try") ? ACR_ALLOW_LAST_TRY : 0U) |
                                      (acr_cli_has(cli, "ignore-atr") ? ACR_ALLOW_OTHER_ATR : 0U),
                             .key_type = (acr_key_type)acr_cli_choice(cli, "key-type", ACR_KEY_A),
                             .page_size = acr_cli_has(cli, "page-size") ? 8U << acr_cli_choice(cli, "page-size", 0) : 0,
                             .progress = isatty(STDERR_FILENO) ? acr_cli_card_show_progress : NULL,
                             .context = session};
    if (parse_kind(cli, &session->kind) || parse_password(cli, &options->password) ||
        acr_cli_exclude(cli, "code", "key") || acr_cli_number(cli, "service", 1, 0xFFFF, &options->service) ||
        acr_cli_wait_seconds(cli, &session->wait_s))
        return ACR_EXIT_USAGE;
    int code = acr_cli_hex(cli, code_option(cli), 1, sizeof session->code, session->code, &options->code_length);
    options->code = options->code_length ? session->code : NULL;
    return code ? code : acr_cli_card_load_keys(session);
}

void acr_cli_card_forget(acr_cli_card *session)
{
    acr_key_list_free(&session->key_list);
    acr_wipe(session, sizeof *session);
}

/* The ATR names only this family. Where reading shows the chip beyond doubt, that counts for more than --type. */
static int identify_ultralight(acr_cli_card *session, bool is_type_given)
{
    acr_kind found = ACR_KIND_UNKNOWN;
    acr_status status = acr_ultralight_identify(session->card, &found, &session->readable_pages);
    if (status == ACR_ERR_WRONG_CARD) /* the command's own check of the ATR reports this, or lets it pass */
        return ACR_EXIT_OK;
    if (status != ACR_OK)
        return acr_cli_card_check(session, status, "find the size of the tag");
    session->is_partly_readable = session->readable_pages != acr_ultralight_chip_of(found)->readable_pages;
    if (is_type_given && (session->is_partly_readable || session->options.allow & ACR_ALLOW_OTHER_ATR))
        return ACR_EXIT_OK;
    if (is_type_given && found != session->kind)
        acr_cli_warn("by its size the tag is %s, not %s, and is used as such", acr_kind_name(found),
                     acr_kind_name(session->kind));
    session->kind = found;
    return ACR_EXIT_OK;
}

int acr_cli_card_power(acr_cli_card *session)
{
    acr_cli *cli = session->cli;
    bool is_type_given = session->kind != ACR_KIND_UNKNOWN;
    int code = session->kind == ACR_KIND_UNKNOWN ? acr_cli_open_card(cli, &session->card)
                                                 : acr_cli_open_slot(cli, acr_kind_slot(session->kind), &session->card);
    if (!code)
        code = acr_cli_power_card(cli, session->card, session->wait_s);
    if (!code && session->kind == ACR_KIND_UNKNOWN) {
        size_t length;
        const uint8_t *atr = acr_card_atr(session->card, &length);
        session->kind = acr_kind_from_atr(acr_card_slot(session->card), atr, length);
    }
    if (!code && acr_kind_family(session->kind) == ACR_FAMILY_ULTRALIGHT)
        code = identify_ultralight(session, is_type_given);
    return code;
}

static int check_code(const acr_cli_card *session)
{
    const acr_cli *cli = session->cli;
    const char *name = acr_kind_name(session->kind);
    size_t given = session->options.code_length, wanted = acr_kind_code_length(session->kind);
    if (given && !wanted)
        return acr_cli_usage(cli, "%s takes no --%s", name, code_option(cli));
    if (given && given != wanted)
        return acr_cli_usage(cli, "--%s for %s is %zu bytes, not %zu", code_option(cli), name, wanted, given);
    if (session->kind == ACR_KIND_AT88SC153 && session->options.password % ACR_PASSWORD_WRITE > 1)
        return acr_cli_usage(cli, "%s has only the password sets 0 and 1", name);
    return ACR_EXIT_OK;
}

static int check_kind(const acr_cli_card *session, uint32_t address, size_t length)
{
    const char *name = acr_kind_name(session->kind);
    if (session->kind == ACR_KIND_UNKNOWN)
        return acr_cli_fail("the ATR does not tell what kind of card this is; give --type");
    if (session->kind == ACR_KIND_I2C)
        return acr_cli_fail("an I2C card does not tell its size; give --type, from at24c01 to at24c1024");
    acr_status status = acr_info_check_range(acr_kind_describe(session->kind), address, length);
    if (status == ACR_ERR_UNSUPPORTED)
        return acr_cli_fail(
            "a card of kind %s has no memory to address; use 'acrkit apdu', or 'acrkit desfire' for a DESFire", name);
    uint32_t size = acr_kind_size(session->kind);
    if (status != ACR_OK)
        return acr_cli_usage(session->cli, "the range ends at byte %zu, but the last byte of %s is %u",
                             address + length - 1, name, (unsigned)(size ? size : ACR_MAX_IMAGE) - 1);
    return check_code(session);
}

int acr_cli_card_open(acr_cli_card *session, uint32_t address, size_t length)
{
    acr_kind given = session->kind;
    int code = given != ACR_KIND_UNKNOWN ? check_kind(session, address, length) : ACR_EXIT_OK;
    if (!code && !session->card)
        code = acr_cli_card_power(session);
    if (!code && (given == ACR_KIND_UNKNOWN || given != session->kind))
        code = check_kind(session, address, length);
    return code ? code : acr_cli_card_choose_keys(session);
}

int acr_cli_card_check_atr(const acr_cli_card *session, uint32_t end)
{
    bool wrong = !(session->options.allow & ACR_ALLOW_OTHER_ATR) &&
                 acr_atr_rules_out(session->card, acr_kind_describe(session->kind), end);
    return acr_cli_card_check(session, wrong ? ACR_ERR_WRONG_CARD : ACR_OK, "use the card");
}
