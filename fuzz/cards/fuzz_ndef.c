/* NDEF messages. Whatever text comes out of a record must go back into one. */
#include <acrkit/ndef.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"

static void decode(const acr_ndef_record *record)
{
    size_t capacity = 3 * record->payload_length + 26, length = 0;
    char language[ACR_NDEF_LANGUAGE_SIZE], *text = malloc(capacity);
    uint8_t *message = malloc(capacity + 16);
    if (!text || !message)
        abort();
    acr_status status = record->kind == ACR_NDEF_TEXT ? acr_ndef_get_text(record, language, text, capacity)
                                                      : acr_ndef_get_uri(record, text, capacity);
    if (status == ACR_ERR_BUFFER ||
        (status == ACR_OK && acr_ndef_add_text("en", text, message, capacity + 16, &length) != ACR_OK))
        abort();
    free(message);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_ndef_record record;
    for (size_t offset = 0; acr_ndef_next_record(data, size, &offset, &record) == ACR_OK;)
        decode(&record);
    return 0;
}
