/* NDEF records on bytes: the NFC Forum's NDEF 1.0, and its text and URI record types. */
#include "sdk/cards/ndef/ndef.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/unicode.h"

enum { BEGIN = 0x80, END = 0x40, CHUNKED = 0x20, SHORT = 0x10, HAS_ID = 0x08, FORMAT_BITS = 0x07, WELL_KNOWN = 1 };
enum { UTF16 = 0x80, LANGUAGE_BITS = 0x3F, BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

/* A URI record's first byte is an index into these. */
static const char *const prefixes[] = {"",
                                       "http://www.",
                                       "https://www.",
                                       "http://",
                                       "https://",
                                       "tel:",
                                       "mailto:",
                                       "ftp://anonymous:anonymous@",
                                       "ftp://ftp.",
                                       "ftps://",
                                       "sftp://",
                                       "smb://",
                                       "nfs://",
                                       "ftp://",
                                       "dav://",
                                       "news:",
                                       "telnet://",
                                       "imap:",
                                       "rtsp://",
                                       "urn:",
                                       "pop:",
                                       "sip:",
                                       "sips:",
                                       "tftp:",
                                       "btspp://",
                                       "btl2cap://",
                                       "btgoep://",
                                       "tcpobex://",
                                       "irdaobex://",
                                       "file://",
                                       "urn:epc:id:",
                                       "urn:epc:tag:",
                                       "urn:epc:pat:",
                                       "urn:epc:raw:",
                                       "urn:epc:",
                                       "urn:nfc:"};

static acr_ndef_kind kind_of(uint8_t flags, const acr_ndef_record *record)
{
    if ((flags & CHUNKED) || record->type_name_format != WELL_KNOWN || record->type_length != 1)
        return ACR_NDEF_OTHER;
    return record->type[0] == 'T' ? ACR_NDEF_TEXT : record->type[0] == 'U' ? ACR_NDEF_URI : ACR_NDEF_OTHER;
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
    found.kind = kind_of(flags, &found);
    *record = found;
    *offset = length - cursor.left;
    return ACR_OK;
}

acr_status acr_ndef_check(const uint8_t *message, size_t length, size_t *last)
{
    acr_status status = ACR_OK;
    acr_ndef_record record;
    for (size_t offset = 0; offset < length && status == ACR_OK;) {
        *last = offset;
        status = acr_ndef_next_record(message, length, &offset, &record);
    }
    return status;
}

typedef enum text_encoding { IN_UTF8, IN_UTF16_BE, IN_UTF16_LE } text_encoding;

static uint32_t take_utf8(acr_cursor *cursor)
{
    uint32_t code = 0;
    size_t size = acr_utf8_decode((const char *)cursor->at, cursor->left, &code);
    acr_cursor_take(cursor, size ? size : 1);
    return size ? code : REPLACEMENT;
}

static uint32_t take_utf16(acr_cursor *cursor, text_encoding encoding)
{
    uint32_t (*load)(const uint8_t *, size_t) = encoding == IN_UTF16_LE ? acr_load_le : acr_load_be;
    if (cursor->left < 2) {
        acr_cursor_byte(cursor);
        return REPLACEMENT;
    }
    uint32_t high = load(acr_cursor_take(cursor, 2), 2);
    if ((high & 0xF800) != 0xD800)
        return high;
    if (high >= 0xDC00 || cursor->left < 2 || (load(cursor->at, 2) & 0xFC00) != 0xDC00)
        return REPLACEMENT;
    return 0x10000 + ((high & 0x3FF) << 10 | (load(acr_cursor_take(cursor, 2), 2) & 0x3FF));
}

/* Stores `prefix` and then the rest of the cursor, or on failure an empty text. */
static acr_status give_text(const char *prefix, acr_cursor cursor, text_encoding encoding, char *out, size_t capacity)
{
    size_t used = 0;
    acr_status status = acr_bytes_give(prefix, strlen(prefix), out, capacity - 1, &used);
    while (status == ACR_OK && cursor.left) {
        uint32_t code = encoding == IN_UTF8 ? take_utf8(&cursor) : take_utf16(&cursor, encoding);
        char bytes[4];
        size_t size = acr_utf8_encode(code ? code : REPLACEMENT, bytes);
        status = acr_bytes_give(bytes, size, out + used, capacity - 1 - used, NULL);
        used += size;
    }
    out[status == ACR_OK ? used : 0] = '\0';
    return status;
}

/* UTF-16 is big-endian unless a byte-order mark says otherwise. */
static text_encoding take_byte_order(acr_cursor *cursor)
{
    bool little = cursor->left >= 2 && acr_load_le(cursor->at, 2) == BYTE_ORDER_MARK;
    if (little || (cursor->left >= 2 && acr_load_be(cursor->at, 2) == BYTE_ORDER_MARK))
        acr_cursor_take(cursor, 2);
    return little ? IN_UTF16_LE : IN_UTF16_BE;
}

static bool is_printable(uint8_t letter)
{
    return letter > ' ' && letter <= '~';
}

acr_status acr_ndef_get_text(const acr_ndef_record *record, char language[ACR_NDEF_LANGUAGE_SIZE], char *text,
                             size_t capacity)
{
    if (!record || record->kind != ACR_NDEF_TEXT || !text)
        return ACR_ERR_ARG;
    acr_cursor cursor = acr_cursor_over(record->payload, record->payload_length);
    uint8_t flags = acr_cursor_byte(&cursor);
    size_t code_length = flags & LANGUAGE_BITS;
    const uint8_t *code = acr_cursor_take(&cursor, code_length);
    if (cursor.overrun)
        return ACR_ERR_FORMAT;
    if (language) {
        for (size_t i = 0; i < code_length; i++)
            language[i] = (char)(is_printable(code[i]) ? code[i] : '?');
        language[code_length] = '\0';
    }
    text_encoding encoding = flags & UTF16 ? take_byte_order(&cursor) : IN_UTF8;
    return capacity ? give_text("", cursor, encoding, text, capacity) : ACR_ERR_BUFFER;
}

acr_status acr_ndef_get_uri(const acr_ndef_record *record, char *uri, size_t capacity)
{
    if (!record || record->kind != ACR_NDEF_URI || !uri)
        return ACR_ERR_ARG;
    acr_cursor cursor = acr_cursor_over(record->payload, record->payload_length);
    uint8_t code = acr_cursor_byte(&cursor);
    if (cursor.overrun)
        return ACR_ERR_FORMAT;
    const char *prefix = code < ACR_COUNT(prefixes) ? prefixes[code] : ""; /* reserved codes stand for none */
    return capacity ? give_text(prefix, cursor, IN_UTF8, uri, capacity) : ACR_ERR_BUFFER;
}

static bool is_utf8(const char *text, size_t length)
{
    uint32_t code;
    size_t size = 1;
    for (size_t at = 0; at < length && size; at += size)
        size = acr_utf8_decode(text + at, length - at, &code);
    return size != 0;
}

/* Appends a well-known record whose payload is `lead` and then `text`. */
static acr_status add_record(uint8_t type, const uint8_t *lead, size_t lead_length, const char *text, uint8_t *message,
                             size_t capacity, size_t *length)
{
    if (!message || !length || *length > capacity)
        return ACR_ERR_ARG;
    size_t last = 0, text_length = strlen(text), payload = lead_length + text_length;
    size_t width = payload > UINT8_MAX ? 4 : 1, header = 3 + width;
    if (acr_ndef_check(message, *length, &last) != ACR_OK || !is_utf8(text, text_length))
        return ACR_ERR_FORMAT;
    if (payload > INT32_MAX || header + payload > capacity - *length)
        return ACR_ERR_BUFFER;
    if (*length)
        message[last] &= (uint8_t)~END;
    uint8_t *record = message + *length;
    record[0] = (uint8_t)((*length ? 0 : BEGIN) | END | (width == 1 ? SHORT : 0) | WELL_KNOWN);
    record[1] = 1;
    acr_store_be(record + 2, width, (uint32_t)payload);
    record[header - 1] = type;
    memcpy(record + header, lead, lead_length);
    *length += header + payload;
    return acr_bytes_give(text, text_length, record + header + lead_length, text_length, NULL);
}

acr_status acr_ndef_add_text(const char *language, const char *text, uint8_t *message, size_t capacity, size_t *length)
{
    if (!language || !*language || !text)
        return ACR_ERR_ARG;
    uint8_t lead[1 + LANGUAGE_BITS] = {0};
    for (; *language; language++) {
        if (lead[0] == LANGUAGE_BITS || !is_printable((uint8_t)*language))
            return ACR_ERR_ARG;
        size_t at = ++lead[0];
        lead[at] = (uint8_t)*language;
    }
    return add_record('T', lead, 1U + lead[0], text, message, capacity, length);
}

acr_status acr_ndef_add_uri(const char *uri, uint8_t *message, size_t capacity, size_t *length)
{
    if (!uri || !*uri)
        return ACR_ERR_ARG;
    uint8_t best = 0;
    for (size_t code = 1; code < ACR_COUNT(prefixes); code++) {
        size_t size = strlen(prefixes[code]);
        if (size > strlen(prefixes[best]) && strncmp(uri, prefixes[code], size) == 0)
            best = (uint8_t)code;
    }
    return add_record('U', &best, 1, uri + strlen(prefixes[best]), message, capacity, length);
}
