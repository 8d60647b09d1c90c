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

acr_status acr_apdu_script_append(acr_apdu_script *script, const acr_apdu_step *step, const uint8_t *bytes,
                                  acr_detail *detail)
{
    acr_apdu_step *copy = calloc(1, sizeof *copy + step->length);
    if (!copy)
        return acr_fail_plainly(detail, ACR_ERR_MEMORY);
    *copy = *step;
    if (bytes)
        memcpy(copy->bytes, bytes, step->length);
    *(script->last ? &script->last->next : &script->first) = copy;
    script->last = copy;
    return ACR_OK;
}

acr_status acr_apdu_script_add(acr_apdu_script *script, const char *text, const char *file, size_t place,
                               acr_detail *detail)
{
    acr_apdu_step step = {.action = ACR_APDU_RESET, .file = file, .place = place};
    if (strcasecmp(text, "reset") == 0)
        return acr_apdu_script_append(script, &step, NULL, detail);
    step.action = ACR_APDU_SEND;
    acr_status status = measure(text, &step.length, detail);
    if (status == ACR_OK)
        status = acr_apdu_script_append(script, &step, NULL, detail);
    if (status != ACR_OK)
        return status;
    acr_hex_parse(text, script->last->bytes, step.length, &step.length, detail);
    return script->any_shape ? ACR_OK : check_shape(script->last->bytes, step.length, detail);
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
