#include "sdk/cli/explain/ndef_records.h"

#include <acrkit/ndef.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/console/report.h"

enum { LONGEST_URI_PREFIX = 26 };

typedef struct listing {
    acr_out *out;
    char *text; /* room for the text of any record */
    size_t capacity;
} listing;

static bool is_well_known(const acr_ndef_record *record, const char *type)
{
    return record->type_name_format == ACR_TNF_WELL_KNOWN && record->type_length == strlen(type) &&
           memcmp(record->type, type, record->type_length) == 0;
}

/* People get the content of a text file, such as a vCard, a line at a time. */
static void show_text_file(acr_out *out, const acr_ndef_record *record)
{
    if (out->json) {
        acr_out_chars(out, "content", record->payload, record->payload_length);
        return;
    }
    const uint8_t *line = record->payload, *end = line + record->payload_length;
    for (const char *key = "content"; line < end; key = " ") {
        const uint8_t *line_end = memchr(line, '\n', (size_t)(end - line));
        size_t length = (size_t)((line_end ? line_end : end) - line);
        acr_out_chars(out, key, line, length && line[length - 1] == '\r' ? length - 1 : length);
        line = line_end ? line_end + 1 : end;
    }
}

/* Shows what a record other than a text or URI means. False if we do not know. */
static bool show_meaning(const listing *list, const acr_ndef_record *record)
{
    static const char *const actions[] = {"open", "save", "edit"};
    bool is_text_file = record->type_name_format == ACR_TNF_MEDIA && record->type_length > 5 &&
                        strncasecmp((const char *)record->type, "text/", 5) == 0;
    if (is_text_file)
        show_text_file(list->out, record);
    else if (acr_ndef_get_android_app(record, list->text, list->capacity) == ACR_OK)
        acr_out_text(list->out, "android_app", list->text);
    else if (is_well_known(record, "act") && record->payload_length == 1 && record->payload[0] < ACR_COUNT(actions))
        acr_out_text(list->out, "action", actions[record->payload[0]]);
    else
        return is_well_known(record, "Sp");
    return true;
}

static void show_other(const listing *list, const acr_ndef_record *record)
{
    acr_out *out = list->out;
    acr_out_integer(out, "format", record->type_name_format);
    acr_out_chars(out, "type", record->type, record->type_length);
    if (is_well_known(record, "Sp"))
        acr_out_say(out, " (a smart poster)");
    if (record->type_name_format == ACR_TNF_ABSOLUTE_URI)
        acr_out_chars(out, "uri", record->type, record->type_length);
    if (!show_meaning(list, record) || out->json)
        acr_out_hex(out, "payload", record->payload, record->payload_length);
}

static void show_record(const listing *list, const acr_ndef_record *record, bool in_poster)
{
    char language[ACR_NDEF_LANGUAGE_SIZE];
    acr_out *out = list->out;
    acr_out_begin(out, ACR_OUT_BLOCK);
    if (acr_ndef_get_text(record, language, list->text, list->capacity) == ACR_OK) {
        acr_out_text(out, "text", list->text);
        acr_out_text(out, "language", language);
    } else if (acr_ndef_get_uri(record, list->text, list->capacity) == ACR_OK) {
        acr_out_text(out, "uri", list->text);
    } else {
        show_other(list, record);
    }
    if (record->id_length)
        acr_out_chars(out, "id", record->id, record->id_length);
    if (in_poster)
        acr_out_bool(out, "in_poster", true);
    acr_out_end(out);
}

/* A poster's payload is a message of its own. A poster within it is not opened in turn. */
static void show_poster(const listing *list, uint8_t *payload, size_t length)
{
    acr_ndef_record record;
    if (acr_ndef_join_chunks(payload, &length) != ACR_OK)
        acr_cli_warn("the records inside a smart poster are broken");
    for (size_t offset = 0; acr_ndef_next_record(payload, length, &offset, &record) == ACR_OK;)
        show_record(list, &record, true);
}

static int show_message(const listing *list, uint8_t *message, size_t length)
{
    bool joined = acr_ndef_join_chunks(message, &length) == ACR_OK;
    for (size_t offset = 0; offset < length;) {
        acr_ndef_record record;
        if (acr_ndef_next_record(message, length, &offset, &record) != ACR_OK)
            return acr_cli_fail("the tag's message is broken at byte %zu of %zu", offset, length);
        show_record(list, &record, false);
        if (is_well_known(&record, "Sp"))
            show_poster(list, message + offset - record.payload_length, record.payload_length);
    }
    if (!joined)
        acr_cli_warn("the message's chunks do not fit together, so each is shown by itself");
    return ACR_EXIT_OK;
}

int acr_explain_ndef(acr_out *out, uint8_t *message, size_t length)
{
    listing list = {.out = out, .capacity = 3 * length + LONGEST_URI_PREFIX};
    list.text = malloc(list.capacity);
    if (!list.text)
        return acr_cli_fail("%s", acr_strerror(ACR_ERR_MEMORY));
    if (!length)
        acr_out_say(out, "The tag is empty.");
    int code = show_message(&list, message, length);
    free(list.text);
    return code;
}
