#include "sdk/cli/card/card_ndef.h"

#include <acrkit/ndef.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/cli/card/card_session.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"

typedef struct ndef_buffers {
    uint8_t message[ACR_NDEF_MAX_MESSAGE];
    size_t length;
    char text[3 * ACR_NDEF_MAX_MESSAGE + 32];
} ndef_buffers;

static int add_record(const acr_cli *cli, const char *name, const char *value, ndef_buffers *buffers)
{
    const char *language = acr_cli_has(cli, "language") ? acr_cli_value(cli, "language") : "en";
    bool is_text = strcmp(name, "text") == 0;
    acr_status status =
        is_text ? acr_ndef_add_text(language, value, buffers->message, sizeof buffers->message, &buffers->length)
                : acr_ndef_add_uri(value, buffers->message, sizeof buffers->message, &buffers->length);
    if (status == ACR_ERR_BUFFER)
        return acr_cli_usage(cli, "the message is longer than the limit of %d bytes", ACR_NDEF_MAX_MESSAGE);
    if (status == ACR_ERR_FORMAT)
        return acr_cli_usage(cli, "--%s is not UTF-8", name);
    if (status != ACR_OK)
        return acr_cli_usage(cli, "%s", is_text ? "--language takes a code such as en or pt-BR" : "--uri is empty");
    return ACR_EXIT_OK;
}

/* The records come in the order of their options. */
static int build_message(const acr_cli *cli, ndef_buffers *buffers)
{
    int code = acr_cli_exclude(cli, "erase", "text");
    code = code ? code : acr_cli_exclude(cli, "erase", "uri");
    if (!code && acr_cli_has(cli, "language"))
        code = acr_cli_require(cli, "text");
    if (!code && acr_cli_has(cli, "format") && !acr_cli_has(cli, "irreversible"))
        return acr_cli_fail("formatting uses up the tag's OTP page for good; add --irreversible to do it");
    for (size_t i = 0; i < cli->given_count && !code; i++) {
        const char *name = cli->given[i].option->name;
        if (strcmp(name, "text") == 0 || strcmp(name, "uri") == 0)
            code = add_record(cli, name, cli->given[i].value, buffers);
    }
    return code;
}

static void show_record(acr_out *out, const acr_ndef_record *record, char *text, size_t capacity)
{
    char language[ACR_NDEF_LANGUAGE_SIZE];
    acr_out_begin(out, ACR_OUT_BLOCK);
    if (acr_ndef_get_text(record, language, text, capacity) == ACR_OK) {
        acr_out_text(out, "text", text);
        acr_out_text(out, "language", language);
    } else if (acr_ndef_get_uri(record, text, capacity) == ACR_OK) {
        acr_out_text(out, "uri", text);
    } else {
        acr_out_integer(out, "format", record->type_name_format);
        acr_out_chars(out, "type", record->type, record->type_length);
        acr_out_hex(out, "payload", record->payload, record->payload_length);
    }
    acr_out_end(out);
}

static int show_message(acr_cli *cli, ndef_buffers *buffers)
{
    if (!buffers->length)
        acr_out_say(&cli->out, "The tag is empty.");
    for (size_t offset = 0; offset < buffers->length;) {
        acr_ndef_record record;
        if (acr_ndef_next_record(buffers->message, buffers->length, &offset, &record) != ACR_OK)
            return acr_cli_fail("the tag's message is broken at byte %zu of %zu", offset, buffers->length);
        show_record(&cli->out, &record, buffers->text, sizeof buffers->text);
    }
    return ACR_EXIT_OK;
}

static int explain(const acr_cli *cli, acr_status status, const char *doing)
{
    if (status == ACR_ERR_NO_NDEF)
        return acr_cli_fail("the tag is not formatted for NDEF; for a blank Ultralight, add --format --irreversible");
    if (status == ACR_ERR_UNSUPPORTED)
        return acr_cli_fail("cannot %s: NDEF is for Ultralight and type 4 tags, and --format for Ultralight", doing);
    return acr_cli_check(cli, status, doing);
}

static int write_message(const acr_cli *cli, acr_card *card, const ndef_buffers *buffers)
{
    size_t written = 0;
    acr_status status = acr_ndef_write(card, buffers->message, buffers->length, &written);
    if (status == ACR_ERR_NO_ROOM)
        return acr_cli_fail("the message of %zu bytes does not fit on the tag, which is unchanged", buffers->length);
    int code = explain(cli, status, "write the message");
    if (code && (written || status == ACR_ERR_CARD_REMOVED || status == ACR_ERR_OUTCOME_UNKNOWN))
        acr_cli_report("%zu of %zu bytes were written; the tag holds its old message, none, or the whole new one",
                       written, buffers->length);
    return code;
}

static int use_tag(acr_cli_card *session, ndef_buffers *buffers)
{
    const acr_cli *cli = session->cli;
    if (session->kind == ACR_KIND_UNKNOWN)
        session->kind = ACR_KIND_ISO14443; /* only to pick the slot: the ATR tells the type of tag */
    int code = acr_cli_card_power(session);
    acr_card *card = session->card;
    if (!code && acr_cli_has(cli, "format"))
        code = explain(cli, acr_ndef_format_irreversibly(card), "format the tag");
    if (code)
        return code;
    if (buffers->length || acr_cli_has(cli, "erase"))
        return write_message(cli, card, buffers);
    return explain(cli, acr_ndef_read(card, buffers->message, sizeof buffers->message, &buffers->length),
                   "read the message");
}

int acr_cli_card_ndef(acr_cli_card *session)
{
    acr_cli *cli = session->cli;
    ndef_buffers *buffers = calloc(1, sizeof *buffers);
    if (!buffers)
        return acr_cli_check(cli, ACR_ERR_MEMORY, "hold the message");
    int code = build_message(cli, buffers);
    code = code ? code : use_tag(session, buffers);
    code = code ? code : show_message(cli, buffers);
    free(buffers);
    return code;
}

const acr_cli_option acr_cli_ndef_options[] = {
    {.name = "text", .value = "TEXT", .help = "Replace the message, with this as a text record", .repeats = true},
    {.name = "uri", .value = "URI", .help = "Replace the message, with this as a URI record", .repeats = true},
    {.name = "language", .value = "CODE", .help = "The language of the text records; default en"},
    {.name = "erase", .help = "Leave the tag with no message"},
    {.name = "format", .help = "First format a blank Ultralight for NDEF. Needs --irreversible"},
    {0}};
