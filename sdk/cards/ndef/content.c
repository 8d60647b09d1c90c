/* What NDEF records hold: the NFC Forum's text, URI and smart poster, media types, and Android's application record. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/unicode.h"
#include "sdk/cards/ndef/record.h"

#define ANDROID_APP_TYPE "android.com:pkg"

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

acr_status acr_ndef_get_android_app(const acr_ndef_record *record, char *package, size_t capacity)
{
    if (!record || !acr_ndef_has_type(record, ACR_TNF_EXTERNAL, ANDROID_APP_TYPE) || !package)
        return ACR_ERR_ARG;
    acr_cursor cursor = acr_cursor_over(record->payload, record->payload_length);
    return capacity ? give_text("", cursor, IN_UTF8, package, capacity) : ACR_ERR_BUFFER;
}

static bool is_in_language(const acr_ndef_record *text, const char *language)
{
    size_t length = strlen(language);
    return text->payload_length > length && (text->payload[0] & LANGUAGE_BITS) == length &&
           memcmp(text->payload + 1, language, length) == 0;
}

acr_status acr_ndef_get_smart_poster(const acr_ndef_record *record, const char *language, acr_ndef_record *uri,
                                     acr_ndef_record *title)
{
    if (!record || !acr_ndef_has_type(record, ACR_TNF_WELL_KNOWN, "Sp") || !uri || !title)
        return ACR_ERR_ARG;
    acr_ndef_record inner, found_uri = {0}, found_title = {0};
    for (size_t offset = 0; offset < record->payload_length;) {
        if (acr_ndef_next_record(record->payload, record->payload_length, &offset, &inner) != ACR_OK)
            return ACR_ERR_FORMAT;
        if (inner.kind == ACR_NDEF_URI && found_uri.kind != ACR_NDEF_URI)
            found_uri = inner;
        if (inner.kind == ACR_NDEF_TEXT &&
            (found_title.kind != ACR_NDEF_TEXT || (language && is_in_language(&inner, language))))
            found_title = inner;
    }
    *uri = found_uri;
    *title = found_title;
    return uri->kind == ACR_NDEF_URI ? ACR_OK : ACR_ERR_FORMAT;
}

static bool is_utf8(const char *text, size_t length)
{
    uint32_t code;
    size_t size = 1;
    for (size_t at = 0; at < length && size; at += size)
        size = acr_utf8_decode(text + at, length - at, &code);
    return size != 0;
}

static bool is_word(const char *text)
{
    for (const char *letter = text; *letter; letter++)
        if (!is_printable((uint8_t)*letter))
            return false;
    return *text != '\0';
}

static acr_ndef_record record_of(uint8_t type_name_format, const char *type, const void *payload, size_t payload_length)
{
    return (acr_ndef_record){.type_name_format = type_name_format,
                             .type = (const uint8_t *)type,
                             .type_length = strlen(type),
                             .payload = payload,
                             .payload_length = payload_length};
}

/* A text or URI record that is yet to be added. Its payload is `lead` and then `text`. */
typedef struct text_draft {
    acr_ndef_record record;
    uint8_t lead[1 + LANGUAGE_BITS];
    size_t lead_length;
    const char *text;
} text_draft;

static acr_status finish_draft(const char *type, const char *text, text_draft *draft)
{
    draft->text = text;
    draft->record = record_of(ACR_TNF_WELL_KNOWN, type, NULL, draft->lead_length + strlen(text));
    return is_utf8(text, strlen(text)) ? ACR_OK : ACR_ERR_FORMAT;
}

static acr_status draft_text(const char *language, const char *text, text_draft *draft)
{
    if (!language || !is_word(language) || strlen(language) > LANGUAGE_BITS || !text)
        return ACR_ERR_ARG;
    draft->lead[0] = (uint8_t)strlen(language);
    draft->lead_length = 1U + draft->lead[0];
    memcpy(draft->lead + 1, language, draft->lead[0]);
    return finish_draft("T", text, draft);
}

static acr_status draft_uri(const char *uri, text_draft *draft)
{
    if (!uri || !*uri)
        return ACR_ERR_ARG;
    uint8_t best = 0;
    for (size_t code = 1; code < ACR_COUNT(prefixes); code++) {
        size_t size = strlen(prefixes[code]);
        if (size > strlen(prefixes[best]) && strncmp(uri, prefixes[code], size) == 0)
            best = (uint8_t)code;
    }
    draft->lead[0] = best;
    draft->lead_length = 1;
    return finish_draft("U", uri + strlen(prefixes[best]), draft);
}

static acr_status add_draft(const text_draft *draft, uint8_t *message, size_t capacity, size_t *length)
{
    uint8_t *payload = NULL;
    acr_status status = acr_ndef_add_header(&draft->record, message, capacity, length, &payload);
    if (status == ACR_OK) {
        memcpy(payload, draft->lead, draft->lead_length);
        memcpy(payload + draft->lead_length, draft->text, draft->record.payload_length - draft->lead_length);
    }
    return status;
}

acr_status acr_ndef_add_text(const char *language, const char *text, uint8_t *message, size_t capacity, size_t *length)
{
    text_draft draft;
    acr_status status = draft_text(language, text, &draft);
    return status == ACR_OK ? add_draft(&draft, message, capacity, length) : status;
}

acr_status acr_ndef_add_uri(const char *uri, uint8_t *message, size_t capacity, size_t *length)
{
    text_draft draft;
    acr_status status = draft_uri(uri, &draft);
    return status == ACR_OK ? add_draft(&draft, message, capacity, length) : status;
}

acr_status acr_ndef_add_smart_poster(const char *uri, const char *language, const char *title, uint8_t *message,
                                     size_t capacity, size_t *length)
{
    text_draft link, heading;
    acr_status status = draft_uri(uri, &link);
    if (status == ACR_OK && title)
        status = draft_text(language, title, &heading);
    if (status != ACR_OK)
        return status;
    size_t size = acr_ndef_record_size(&link.record) + (title ? acr_ndef_record_size(&heading.record) : 0), used = 0;
    acr_ndef_record poster = record_of(ACR_TNF_WELL_KNOWN, "Sp", NULL, size);
    uint8_t *payload = NULL;
    status = acr_ndef_add_header(&poster, message, capacity, length, &payload);
    if (status == ACR_OK)
        status = add_draft(&link, payload, size, &used);
    return status == ACR_OK && title ? add_draft(&heading, payload, size, &used) : status;
}

/* RFC 2046: a type and a subtype, which parameters may follow. */
static bool is_media_type(const char *type)
{
    const char *slash = strchr(type, '/');
    for (const char *letter = type; *letter; letter++)
        if (*letter != ' ' && !is_printable((uint8_t)*letter))
            return false;
    return slash && slash != type && slash[1];
}

acr_status acr_ndef_add_media(const char *type, const uint8_t *data, size_t data_length, uint8_t *message,
                              size_t capacity, size_t *length)
{
    if (!type || !is_media_type(type))
        return ACR_ERR_ARG;
    acr_ndef_record record = record_of(ACR_TNF_MEDIA, type, data, data_length);
    return acr_ndef_add_record(&record, message, capacity, length);
}

acr_status acr_ndef_add_android_app(const char *package, uint8_t *message, size_t capacity, size_t *length)
{
    if (!package || !is_word(package))
        return ACR_ERR_ARG;
    acr_ndef_record record = record_of(ACR_TNF_EXTERNAL, ANDROID_APP_TYPE, package, strlen(package));
    return acr_ndef_add_record(&record, message, capacity, length);
}
