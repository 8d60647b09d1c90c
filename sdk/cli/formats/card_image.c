#include "sdk/cli/formats/card_image.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/formats/hex_dump.h"
#include "sdk/support/detail.h"
#include "sdk/support/file.h"

#define MAGIC "acrkit card image"

enum { VERSION = 1, ROW = 16 };

acr_status acr_image_make(acr_kind kind, uint32_t start, size_t length, acr_image *image)
{
    *image = (acr_image){kind, start, length, calloc(length + 1, 1), calloc(length + 1, sizeof(bool)), false};
    if (image->bytes && image->unknown)
        return ACR_OK;
    acr_image_free(image);
    return ACR_ERR_MEMORY;
}

void acr_image_free(acr_image *image)
{
    acr_file_unload(image->bytes, image->bytes ? image->length : 0);
    free(image->unknown);
    *image = (acr_image){0};
}

static void print_row(const acr_image *image, size_t at, int address_width, FILE *stream)
{
    size_t count = acr_min_size(ROW, image->length - at);
    fprintf(stream, "%0*zX:", address_width, image->start + at);
    for (size_t i = at; i < at + count; i++) {
        if (image->unknown[i])
            fputs(" --", stream);
        else
            fprintf(stream, " %02X", image->bytes[i]);
    }
    fprintf(stream, "%*s  |", (int)(3 * (ROW - count)), "");
    for (size_t i = at; i < at + count; i++)
        fputc(!image->unknown[i] && image->bytes[i] >= ' ' && image->bytes[i] <= '~' ? image->bytes[i] : '.', stream);
    fputs("|\n", stream);
}

void acr_image_print_rows(const acr_image *image, FILE *stream)
{
    for (size_t at = 0; at < image->length; at += ROW)
        print_row(image, at, image->start + image->length > 0x10000 ? 5 : 4, stream);
}

void acr_image_print(const acr_image *image, FILE *stream)
{
    fprintf(stream, MAGIC " %d\nkind %s\nlength %zu\n", VERSION, acr_kind_name(image->kind), image->length);
    acr_image_print_rows(image, stream);
}

/* What follows `key` on the line, or NULL. */
static const char *value_of(const char *line, const char *key)
{
    size_t length = strlen(key);
    return line && strncasecmp(line, key, length) == 0 ? line + length + strspn(line + length, " \t") : NULL;
}

/* 0 unless the text is a decimal number. */
static unsigned long number_of(const char *text)
{
    return text && strlen(text) < 10 && strspn(text, "0123456789") == strlen(text) ? strtoul(text, NULL, 10) : 0;
}

static acr_status parse_header(acr_text *text, const char *version, acr_kind *kind, size_t *length, acr_detail *detail)
{
    if (number_of(version) > VERSION)
        return acr_fail(detail, ACR_ERR_VERSION, "the image is of version %lu; upgrade acrkit", number_of(version));
    if (number_of(version) != VERSION)
        return acr_fail(detail, ACR_ERR_FORMAT, "expected '" MAGIC " %d'", VERSION);
    *kind = acr_kind_from_name(value_of(acr_text_next(text), "kind"));
    if (*kind == ACR_KIND_UNKNOWN)
        return acr_fail(detail, ACR_ERR_FORMAT, "expected 'kind' and the name of a kind of card, such as sle4442");
    *length = number_of(value_of(acr_text_next(text), "length"));
    return *length ? ACR_OK : acr_fail(detail, ACR_ERR_FORMAT, "expected 'length' and the number of bytes");
}

static acr_status parse_lines(acr_text *text, acr_image *image, acr_detail *detail)
{
    size_t promised = 0;
    char *line = acr_text_next(text);
    const char *version = value_of(line, MAGIC);
    if (version) {
        acr_status status = parse_header(text, version, &image->kind, &promised, detail);
        if (status != ACR_OK)
            return acr_text_locate(text, status, detail);
        line = acr_text_next(text);
    }
    acr_status status = acr_hex_dump_parse(text, line, image, detail);
    if (status == ACR_OK && promised && image->length != promised)
        return acr_fail(detail, ACR_ERR_FORMAT, "%s holds %zu bytes, but its header says %zu; it may be cut short",
                        text->name, image->length, promised);
    return status;
}

static acr_status parse_text(const char *name, const uint8_t *bytes, size_t length, acr_image *image,
                             acr_detail *detail)
{
    acr_text text;
    acr_status status = acr_text_decode(name, bytes, length, &text, detail);
    if (status == ACR_OK)
        status = parse_lines(&text, image, detail);
    acr_text_free(&text);
    return status;
}

/* Text with a typing error must never pass for raw bytes, so this looks for bytes that no text has. */
static bool is_binary(const uint8_t *bytes, size_t length)
{
    if (length >= 2 && (acr_load_be(bytes, 2) == 0xFFFE || acr_load_be(bytes, 2) == 0xFEFF))
        return false;
    for (size_t i = 0; i < length; i++)
        if (bytes[i] == 0xFF || (bytes[i] && bytes[i] < '\t'))
            return true;
    return false;
}

static acr_status take_raw(const char *name, const uint8_t *bytes, size_t length, acr_image *image, acr_detail *detail)
{
    if (length > ACR_MAX_IMAGE)
        return acr_fail(detail, ACR_ERR_LIMIT, "%s is larger than any card", name);
    memcpy(image->bytes, bytes, length);
    memset(image->unknown, 0, length * sizeof *image->unknown);
    *image = (acr_image){.length = length, .bytes = image->bytes, .unknown = image->unknown};
    return ACR_OK;
}

acr_status acr_image_parse(const char *name, const uint8_t *bytes, size_t length, bool raw, acr_image *image,
                           acr_detail *detail)
{
    /* A `*` line can stand for any number of bytes. Pages that are never touched cost nothing. */
    if (acr_image_make(ACR_KIND_UNKNOWN, 0, ACR_MAX_IMAGE, image) != ACR_OK)
        return acr_fail(detail, ACR_ERR_MEMORY, "%s: out of memory", name);
    image->length = 0;
    acr_status status =
        raw ? take_raw(name, bytes, length, image, detail) : parse_text(name, bytes, length, image, detail);
    if (status == ACR_ERR_FORMAT && is_binary(bytes, length)) {
        status = take_raw(name, bytes, length, image, detail);
        image->seems_raw = true;
    }
    if (status == ACR_OK && !image->length)
        status = acr_fail(detail, ACR_ERR_FORMAT, "%s holds no bytes", name);
    if (status != ACR_OK)
        acr_image_free(image);
    return status;
}
