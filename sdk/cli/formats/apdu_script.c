#include "sdk/cli/formats/apdu_script.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/support/detail.h"
#include "sdk/support/hex.h"

/* The readers' own commands have shapes of their own, and a FeliCa command starts with its length. */
static acr_status check_shape(const uint8_t *bytes, size_t length, acr_detail *detail)
{
    acr_apdu apdu;
    if (acr_apdu_parse(bytes, length, &apdu) || bytes[0] == ACR_READER_CLASS || bytes[0] == length)
        return ACR_OK;
    size_t header = ACR_APDU_HEADER + (apdu.extended ? 3 : 1);
    if (!apdu.data_length)
        return acr_fail(detail, ACR_ERR_FORMAT,
                        "an Lc of 00 cannot be followed by these bytes; --raw sends them anyway");
    return acr_fail(detail, ACR_ERR_FORMAT, "Lc says %zu bytes of data, but %zu follow it; --raw sends it anyway",
                    apdu.data_length, length - header);
}

static acr_status measure(const char *text, size_t *length, acr_detail *detail)
{
    uint8_t none;
    if (acr_hex_parse(text, &none, 0, length, detail) == ACR_ERR_FORMAT)
        return ACR_ERR_FORMAT;
    if (*length < ACR_APDU_HEADER)
        return acr_fail(detail, ACR_ERR_FORMAT, "an APDU has at least 4 bytes, and this has %zu", *length);
    if (*length > ACR_MAX_APDU)
        return acr_fail(detail, ACR_ERR_FORMAT, "an APDU has at most %d bytes, and this has %zu", ACR_MAX_APDU,
                        *length);
    return ACR_OK;
}

acr_status acr_apdu_script_add(acr_apdu_script *script, const char *text, const char *file, size_t place,
                               acr_detail *detail)
{
    size_t length = 0;
    acr_status status = strcasecmp(text, "reset") == 0 ? ACR_OK : measure(text, &length, detail);
    if (status != ACR_OK)
        return status;
    acr_apdu_step *step = malloc(sizeof *step + length);
    if (!step)
        return acr_fail_plainly(detail, ACR_ERR_MEMORY);
    *step = (acr_apdu_step){.file = file, .place = place, .length = length};
    *(script->last ? &script->last->next : &script->first) = step;
    script->last = step;
    if (!length)
        return ACR_OK;
    acr_hex_parse(text, step->bytes, length, &length, detail);
    return script->any_shape ? ACR_OK : check_shape(step->bytes, length, detail);
}

/* The lines lie in one buffer, in order, so each can be moved up behind the one before. */
static acr_status join_continued(acr_text *text, char *line, acr_detail *detail)
{
    for (char *last = line + strlen(line) - 1; *last == '\\';) {
        const char *next = acr_text_next(text);
        if (!next)
            return acr_fail(detail, ACR_ERR_FORMAT, "the file ends after a backslash, so its last APDU is not whole");
        size_t length = strlen(next);
        *last = ' ';
        memmove(last + 1, next, length + 1);
        last += length;
    }
    return ACR_OK;
}

/* Java Card scripts end each command with a semicolon, and a spreadsheet may put it in quotes. */
static const char *bare(char *line)
{
    size_t length = strlen(line);
    while (length && (line[length - 1] == ';' || line[length - 1] == ',' || line[length - 1] == ' '))
        line[--length] = '\0';
    if (length < 2 || line[0] != '"' || line[length - 1] != '"')
        return line;
    line[length - 1] = '\0';
    return line + 1;
}

acr_status acr_apdu_script_read(acr_apdu_script *script, acr_text *text, acr_detail *detail)
{
    const acr_apdu_step *before = script->last;
    for (char *line; (line = acr_text_next(text));) {
        size_t place = text->line;
        acr_status status = join_continued(text, line, detail);
        const char *command = bare(line);
        if (strcasecmp(command, "exit") == 0)
            break;
        if (status == ACR_OK && *command)
            status = acr_apdu_script_add(script, command, text->name, place, detail);
        if (status != ACR_OK)
            return acr_text_locate(&(acr_text){.name = text->name, .line = place}, status, detail);
    }
    return script->last != before ? ACR_OK : acr_fail(detail, ACR_ERR_FORMAT, "%s holds no APDU", text->name);
}

void acr_apdu_script_free(acr_apdu_script *script)
{
    for (acr_apdu_step *next; script->first; script->first = next) {
        next = script->first->next;
        acr_wipe(script->first->bytes, script->first->length);
        free(script->first);
    }
    script->last = NULL;
}
