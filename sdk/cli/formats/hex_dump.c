#include "sdk/cli/formats/hex_dump.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sdk/support/detail.h"
#include "sdk/support/hex.h"

#define DIGITS "0123456789ABCDEFabcdef"
#define BLANKS " \t"

enum { LONGEST_ADDRESS = 8, SHORTEST_BARE_ADDRESS = 6, HALF_ROW = 8 };

typedef struct parser {
    acr_image *image;
    size_t row_length; /* of the last row that had bytes */
    bool repeating;    /* after a `*`: that row again, up to the next address */
    acr_detail *detail;
} parser;

static bool ends_word(char c)
{
    return !c || strchr(BLANKS, c);
}

static bool is_unknown_byte(const char *word)
{
    return (strncmp(word, "--", 2) == 0 || strncmp(word, "??", 2) == 0) && ends_word(word[2]);
}

static bool is_one_byte(const char *word)
{
    return (strspn(word, DIGITS) == 2 && ends_word(word[2])) || is_unknown_byte(word);
}

static const char *skip_prefix(const char *word)
{
    return strncasecmp(word, "0x", 2) == 0 ? word + 2 : word;
}

/* The first line decides. An address has a colon after it; or it is long, and stands before single bytes. */
static bool has_addresses(const char *line)
{
    line = skip_prefix(line);
    size_t digits = strspn(line, DIGITS);
    const char *rest = line + digits;
    if (*rest == ':') /* but not "A2: 13: 10" */
        return digits && ends_word(rest[1]) && (digits > 2 || strcspn(rest + 1, ":") >= strcspn(rest + 1, "|"));
    bool likely = strspn(line, "0") == digits || strchr(rest, '|');
    return digits >= SHORTEST_BARE_ADDRESS && likely && is_one_byte(rest + strspn(rest, BLANKS));
}

static acr_status too_large(const parser *p)
{
    return acr_fail(p->detail, ACR_ERR_LIMIT, "this lies beyond the end of any card");
}

static acr_status append(const parser *p, const char *hex)
{
    acr_image *image = p->image;
    size_t room = ACR_MAX_IMAGE - image->start - image->length, count = 0;
    if (is_unknown_byte(hex) && !hex[2]) {
        if (!room)
            return too_large(p);
        image->unknown[image->length++] = true;
        return ACR_OK;
    }
    acr_status status = acr_hex_parse(hex, image->bytes + image->length, room, &count, p->detail);
    image->length += status == ACR_OK ? count : 0;
    return status == ACR_ERR_BUFFER ? too_large(p) : status;
}

static acr_status move_to(parser *p, size_t address)
{
    acr_image *image = p->image;
    if (!image->length)
        image->start = (uint32_t)address;
    for (; p->repeating && image->start + image->length < address; image->length++) {
        image->bytes[image->length] = image->bytes[image->length - p->row_length];
        image->unknown[image->length] = image->unknown[image->length - p->row_length];
    }
    p->repeating = false;
    if (address != image->start + image->length)
        return acr_fail(p->detail, ACR_ERR_FORMAT, "the address is %zX, but the rows before it end at %zX", address,
                        image->start + image->length);
    return ACR_OK;
}

/* The text column follows a `|` or a wide gap. The gap that some tools leave in the middle of a row is not that. */
static bool starts_text(const char *word, size_t gap, size_t count)
{
    bool middle = count % HALF_ROW == 0 && count % (2 * HALF_ROW) && gap <= 3 && is_one_byte(word);
    return *word == '|' || (count && gap > 1 && !middle);
}

static acr_status parse_words(parser *p, char *at)
{
    size_t first = p->image->length;
    acr_status status = ACR_OK;
    for (size_t gap; status == ACR_OK && at[gap = strspn(at, BLANKS)];) {
        char *word = at + gap;
        if (starts_text(word, gap, p->image->length - first))
            break;
        at = word + strcspn(word, BLANKS);
        char after = *at;
        *at = '\0';
        status = append(p, word);
        *at = after;
    }
    if (p->image->length > first)
        p->row_length = p->image->length - first;
    return status;
}

static acr_status parse_row(parser *p, char *line)
{
    if (strcmp(line, "*") == 0 && p->row_length) {
        p->repeating = true;
        return ACR_OK;
    }
    size_t digits = strspn(skip_prefix(line), DIGITS);
    char *rest = line + (skip_prefix(line) - line) + digits;
    rest += *rest == ':';
    if (!digits || digits > LONGEST_ADDRESS || !ends_word(*rest))
        return acr_fail(p->detail, ACR_ERR_FORMAT, "expected an address in hex, as on the lines before");
    unsigned long address = strtoul(line, NULL, 16);
    acr_status status = address <= ACR_MAX_IMAGE ? move_to(p, address) : too_large(p);
    return status == ACR_OK ? parse_words(p, rest) : status;
}

acr_status acr_hex_dump_parse(acr_text *text, char *line, acr_image *image, acr_detail *detail)
{
    parser p = {.image = image, .detail = detail};
    bool rows = line && has_addresses(line);
    acr_status status = ACR_OK;
    while (line && (status = rows ? parse_row(&p, line) : append(&p, line)) == ACR_OK)
        line = acr_text_next(text);
    if (status == ACR_OK && p.repeating)
        status = acr_fail(detail, ACR_ERR_FORMAT, "the last '*' has no address after it");
    return acr_text_locate(text, status, detail);
}
