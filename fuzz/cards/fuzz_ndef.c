/* NDEF messages. Whatever text comes out of a record must go back into one, and joining chunks loses no payload. */
#include <acrkit/ndef.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"

static acr_status get_any_text(const acr_ndef_record *record, char *text, size_t capacity)
{
    char language[ACR_NDEF_LANGUAGE_SIZE];
    if (record->kind == ACR_NDEF_OTHER)
        return acr_ndef_get_android_app(record, text, capacity);
    return record->kind == ACR_NDEF_TEXT ? acr_ndef_get_text(record, language, text, capacity)
                                         : acr_ndef_get_uri(record, text, capacity);
}

static void decode(const acr_ndef_record *record)
{
    size_t capacity = 3 * record->payload_length + 26, length = 0;
    char *text = malloc(capacity);
    uint8_t *message = malloc(capacity + 16);
    if (!text || !message)
        abort();
    acr_status status = get_any_text(record, text, capacity);
    if (status == ACR_ERR_BUFFER ||
        (status == ACR_OK && acr_ndef_add_text("en", text, message, capacity + 16, &length) != ACR_OK))
        abort();
    free(message);
    free(text);
}

/* Returns a hash of the payloads, end to end. `whole` gets whether every byte was part of a record. */
static uint32_t walk(const uint8_t *message, size_t length, bool *whole)
{
    acr_ndef_record record, uri, title;
    uint32_t hash = 0;
    size_t offset = 0;
    while (acr_ndef_next_record(message, length, &offset, &record) == ACR_OK) {
        decode(&record);
        if (acr_ndef_get_smart_poster(&record, "de", &uri, &title) == ACR_OK)
            decode(&uri);
        for (size_t i = 0; i < record.payload_length; i++)
            hash = hash * 31 + record.payload[i] + 1;
    }
    *whole = offset == length;
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *joined = malloc(size ? size : 1);
    if (!joined)
        abort();
    memcpy(joined, data, size);
    size_t length = size;
    bool whole = false;
    uint32_t hash = walk(data, size, &whole);
    if (acr_ndef_join_chunks(joined, &length) == ACR_OK) {
        if (length > size || walk(joined, length, &whole) != hash || !whole)
            abort();
    } else if (length != size || memcmp(joined, data, size) != 0) {
        abort();
    }
    free(joined);
    return 0;
}
