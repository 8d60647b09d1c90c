#include "sdk/cards/ndef/record.h"

#include <string.h>

#include "sdk/base/bytes.h"

/* The first byte of a record. */
enum { BEGIN = 0x80, END = 0x40, MORE_CHUNKS = 0x20, SHORT = 0x10, HAS_ID = 0x08, FORMAT_BITS = 0x07 };

/* The type name format of every chunk but the first. */
enum { UNCHANGED = 6 };

bool acr_ndef_has_type(const acr_ndef_record *record, uint8_t type_name_format, const char *type)
{
    return record->type_name_format == type_name_format && record->type_length == strlen(type) &&
           memcmp(record->type, type, record->type_length) == 0;
}

static acr_ndef_kind kind_of(const acr_ndef_record *record)
{
    if (acr_ndef_has_type(record, ACR_TNF_WELL_KNOWN, "T"))
        return ACR_NDEF_TEXT;
    return acr_ndef_has_type(record, ACR_TNF_WELL_KNOWN, "U") ? ACR_NDEF_URI : ACR_NDEF_OTHER;
}

acr_status acr_ndef_next_record(const uint8_t *message, size_t length, size_t *offset, acr_ndef_record *record)
{
    if (!message || !offset || *offset >= length || !record)
        return ACR_ERR_ARG;
    acr_cursor cursor = acr_cursor_over(message + *offset, length - *offset);
    uint8_t flags = acr_cursor_byte(&cursor);
    acr_ndef_record found = {.type_name_format = flags & FORMAT_BITS};
    found.type_length = acr_cursor_byte(&cursor);
    found.payload_length = acr_cursor_be(&cursor, flags & SHORT ? 1 : 4);
    found.id_length = flags & HAS_ID ? acr_cursor_byte(&cursor) : 0;
    found.type = acr_cursor_take(&cursor, found.type_length);
    found.id = acr_cursor_take(&cursor, found.id_length);
    found.payload = acr_cursor_take(&cursor, found.payload_length);
    bool is_first = flags & BEGIN, is_last = flags & END;
    if (cursor.overrun || is_first != (*offset == 0) || is_last != (cursor.left == 0))
        return ACR_ERR_FORMAT;
    found.kind = flags & MORE_CHUNKS ? ACR_NDEF_OTHER : kind_of(&found);
    *record = found;
    *offset = length - cursor.left;
    return ACR_OK;
}

/* `last` gets the offset of the last record, if there is any. */
static bool find_last(const uint8_t *message, size_t length, size_t *last)
{
    acr_ndef_record record;
    for (size_t offset = 0; offset < length;) {
        *last = offset;
        if (acr_ndef_next_record(message, length, &offset, &record) != ACR_OK)
            return false;
    }
    return true;
}

bool acr_ndef_is_message(const uint8_t *message, size_t length)
{
    size_t last;
    return find_last(message, length, &last);
}

static size_t length_width(const acr_ndef_record *record)
{
    return record->payload_length > UINT8_MAX ? 4 : 1;
}

/* The bytes before the type: the flags and the lengths. */
static size_t lengths_size(const acr_ndef_record *record)
{
    return 2 + length_width(record) + (record->id_length ? 1 : 0);
}

size_t acr_ndef_record_size(const acr_ndef_record *record)
{
    return lengths_size(record) + record->type_length + record->id_length + record->payload_length;
}

/* `position` is BEGIN, END, both or neither. */
static void store_lengths(const acr_ndef_record *record, unsigned position, uint8_t *out)
{
    size_t width = length_width(record);
    out[0] =
        (uint8_t)(position | (width == 1 ? SHORT : 0) | (record->id_length ? HAS_ID : 0) | record->type_name_format);
    out[1] = (uint8_t)record->type_length;
    acr_store_be(out + 2, width, (uint32_t)record->payload_length);
    if (record->id_length)
        out[2 + width] = (uint8_t)record->id_length;
}

static uint8_t *append(uint8_t *at, const uint8_t *bytes, size_t length)
{
    if (length)
        memcpy(at, bytes, length);
    return at + length;
}

/* Section 3.3 says which formats have a type, and that an empty record has nothing at all. */
static bool is_well_formed(const acr_ndef_record *record)
{
    if (record->type_length > UINT8_MAX || record->id_length > UINT8_MAX || (record->id_length && !record->id))
        return false;
    if (record->type_name_format == ACR_TNF_EMPTY)
        return !record->type_length && !record->id_length && !record->payload_length;
    if (record->type_name_format == ACR_TNF_UNKNOWN)
        return !record->type_length;
    return record->type_name_format < ACR_TNF_UNKNOWN && record->type_length && record->type;
}

acr_status acr_ndef_add_header(const acr_ndef_record *record, uint8_t *message, size_t capacity, size_t *length,
                               uint8_t **payload)
{
    if (!message || !length || *length > capacity || !is_well_formed(record))
        return ACR_ERR_ARG;
    size_t last = 0;
    if (!find_last(message, *length, &last))
        return ACR_ERR_FORMAT;
    if (record->payload_length > INT32_MAX || acr_ndef_record_size(record) > capacity - *length)
        return ACR_ERR_BUFFER;
    if (*length)
        message[last] &= (uint8_t)~END;
    uint8_t *at = message + *length;
    store_lengths(record, *length ? END : BEGIN | END, at);
    at = append(at + lengths_size(record), record->type, record->type_length);
    *payload = append(at, record->id, record->id_length);
    *length += acr_ndef_record_size(record);
    return ACR_OK;
}

acr_status acr_ndef_add_record(const acr_ndef_record *record, uint8_t *message, size_t capacity, size_t *length)
{
    if (!record || (record->payload_length && !record->payload))
        return ACR_ERR_ARG;
    uint8_t *payload = NULL;
    acr_status status = acr_ndef_add_header(record, message, capacity, length, &payload);
    if (status == ACR_OK)
        append(payload, record->payload, record->payload_length);
    return status;
}

/* Checks the chunks. A chunk that promises more must be followed by one with no type and no ID of its own, and such a
 * chunk may stand nowhere else. */
static bool are_chunks_whole(const uint8_t *message, size_t length)
{
    bool promised = false;
    for (size_t offset = 0; offset < length;) {
        acr_ndef_record record;
        bool promises_more = message[offset] & MORE_CHUNKS;
        if (acr_ndef_next_record(message, length, &offset, &record) != ACR_OK)
            return false;
        if (promised != (record.type_name_format == UNCHANGED) ||
            (promised && (record.type_length || record.id_length)))
            return false;
        promised = promises_more;
    }
    return !promised;
}

/* Moves the record at `offset` down to `out`, with the payloads of its later chunks, and returns its new size.
 * A longer length field takes three more bytes, and each later chunk frees at least three, so nothing that is still to
 * be read is overwritten. */
static size_t join_record(uint8_t *message, size_t length, size_t *offset, uint8_t *out)
{
    acr_ndef_record whole = {0}, chunk = {0};
    uint8_t flags = message[*offset];
    acr_ndef_next_record(message, length, offset, &whole);
    size_t payload_at = *offset - whole.payload_length, type_at = payload_at - whole.id_length - whole.type_length;
    while (flags & MORE_CHUNKS) {
        flags = message[*offset];
        acr_ndef_next_record(message, length, offset, &chunk);
        memmove(message + payload_at + whole.payload_length, message + *offset - chunk.payload_length,
                chunk.payload_length);
        whole.payload_length += chunk.payload_length;
    }
    size_t size = acr_ndef_record_size(&whole);
    memmove(out + lengths_size(&whole), message + type_at, size - lengths_size(&whole));
    store_lengths(&whole, (out == message ? BEGIN : 0U) | (flags & END), out);
    return size;
}

acr_status acr_ndef_join_chunks(uint8_t *message, size_t *length)
{
    if (!length || (*length && !message))
        return ACR_ERR_ARG;
    if (!are_chunks_whole(message, *length))
        return ACR_ERR_FORMAT;
    size_t joined = 0;
    for (size_t offset = 0; offset < *length;)
        joined += join_record(message, *length, &offset, message + joined);
    *length = joined;
    return ACR_OK;
}
