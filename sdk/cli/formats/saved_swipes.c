#include "sdk/cli/formats/saved_swipes.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"
#include "sdk/support/detail.h"
#include "sdk/support/hex.h"

static bool is_cut_short(const uint8_t *frame, size_t length)
{
    return length && frame[0] == ACR_FRAME_START &&
           (length < ACR_FRAME_HEADER || length < ACR_FRAME_HEADER + acr_load_be(frame + 1, 2));
}

static bool is_swipe(const uint8_t *frame, size_t length)
{
    return acr_frame_is_from(ACR_SENDER_READER, frame, length) &&
           (frame[ACR_FRAME_HEADER] == ACR_GOT_SWIPE_AES || frame[ACR_FRAME_HEADER] == ACR_GOT_SWIPE_DUKPT);
}

static bool is_intact(const uint8_t *frame, size_t length)
{
    return acr_frame_is_from(ACR_SENDER_READER, frame, length) || acr_frame_is_from(ACR_SENDER_PHONE, frame, length);
}

acr_status acr_saved_swipe_check(const uint8_t *frame, size_t length, acr_detail *detail)
{
    if (is_swipe(frame, length))
        return ACR_OK;
    if (!length || frame[0] != ACR_FRAME_START)
        return acr_fail(detail, ACR_ERR_FORMAT, "it is not a frame, which starts with 23");
    if (is_cut_short(frame, length))
        return acr_fail(detail, ACR_ERR_FORMAT, "the frame is cut short");
    if (is_intact(frame, length))
        return acr_fail(detail, ACR_ERR_FORMAT, "the frame is not a swipe");
    return acr_fail(detail, ACR_ERR_FORMAT, "the frame is damaged: its length or its checksum is wrong");
}

/* Returns false at the end of the stream. All that we need of a line is ASCII, so dropping every other byte reads
 * UTF-8, UTF-16 and UTF-32 alike. */
static bool read_line(acr_saved_swipes *saved)
{
    size_t length = 0;
    int byte;
    saved->line_too_long = false;
    while ((byte = getc(saved->stream)) != EOF) {
        if (byte == 0 || byte > '~')
            continue;
        bool second_half_of_crlf = byte == '\n' && saved->after_carriage_return;
        saved->after_carriage_return = byte == '\r';
        if (second_half_of_crlf)
            continue;
        if (byte == '\n' || byte == '\r')
            break;
        if (length < ACR_SAVED_SWIPES_MAX_LINE)
            saved->line[length++] = (char)byte;
        else
            saved->line_too_long = true;
    }
    saved->line[length] = '\0';
    saved->lines_read++;
    return byte != EOF || length;
}

static char *skip_blanks(char *text)
{
    return text + strspn(text, " \t");
}

/* The next line that holds something; NULL at the end. A line of hex loses its comment. */
static char *next_line(acr_saved_swipes *saved)
{
    while (saved->line_unused || read_line(saved)) {
        saved->line_unused = false;
        char *text = skip_blanks(saved->line);
        if (*text != '{')
            text[strcspn(text, "#/;")] = '\0';
        if (*text)
            return text;
    }
    return NULL;
}

static acr_status parse_hex(const char *text, uint8_t *out, size_t capacity, size_t *length, acr_detail *detail)
{
    acr_status status = acr_hex_parse(text, out, capacity, length, detail);
    if (status != ACR_OK)
        *length = 0;
    return status == ACR_ERR_BUFFER ? acr_fail(detail, ACR_ERR_FORMAT, "it is longer than any frame") : status;
}

/* Adds the lines over which a frame is wrapped. A line that cannot be part of it is left for the next frame. */
static void join_wrapped_lines(acr_saved_swipes *saved)
{
    for (const char *text; is_cut_short(saved->frame, saved->length) && (text = next_line(saved));) {
        uint8_t more[ACR_MAX_FRAME];
        size_t length;
        saved->line_unused = saved->line_too_long || parse_hex(text, more, sizeof more, &length, NULL) != ACR_OK ||
                             is_intact(more, length) || length > sizeof saved->frame - saved->length;
        if (saved->line_unused)
            return;
        memcpy(saved->frame + saved->length, more, length);
        saved->length += length;
    }
}

static acr_status take_hex(acr_saved_swipes *saved, const char *text, acr_detail *detail)
{
    acr_status status = parse_hex(text, saved->frame, sizeof saved->frame, &saved->length, detail);
    if (status != ACR_OK)
        return status;
    join_wrapped_lines(saved);
    return acr_saved_swipe_check(saved->frame, saved->length, detail);
}

/* The text of a key's value, cut off in place; NULL if the line has none. A quote inside a JSON string is escaped,
 * so a card's own text cannot pass for a key. */
static char *find_json_string(char *line, const char *quoted_key)
{
    for (char *at = line; (at = strstr(at, quoted_key));) {
        at = skip_blanks(at + strlen(quoted_key));
        if (*at != ':' || *(at = skip_blanks(at + 1)) != '"')
            continue;
        at[1 + strcspn(at + 1, "\"")] = '\0';
        return at + 1;
    }
    return NULL;
}

/* Leaves `length` 0 if the line is not about a swipe. */
static acr_status take_json(acr_saved_swipes *saved, char *text, acr_detail *detail)
{
    const char *hex = find_json_string(text, "\"frame\"");
    if (!hex && strstr(text, "\"battery_low\""))
        return acr_fail(detail, ACR_ERR_FORMAT, "the swipe has no \"frame\"; save it without --no-frame");
    if (!hex)
        return strchr(text, '}') ? ACR_OK : acr_fail(detail, ACR_ERR_FORMAT, "give each JSON object whole on one line");
    acr_status status = parse_hex(hex, saved->frame, sizeof saved->frame, &saved->length, detail);
    if (status != ACR_OK)
        return status;
    if (!is_intact(saved->frame, saved->length))
        return acr_saved_swipe_check(saved->frame, saved->length, detail);
    if (!is_swipe(saved->frame, saved->length))
        saved->length = 0;
    return ACR_OK;
}

acr_status acr_saved_swipes_next(acr_saved_swipes *saved, acr_detail *detail)
{
    acr_status status = ACR_OK;
    saved->length = 0;
    for (char *text; status == ACR_OK && !saved->length && (text = next_line(saved));) {
        saved->frame_line = saved->lines_read;
        if (saved->line_too_long)
            return acr_fail(detail, ACR_ERR_LIMIT, "the line is over the limit of %d characters",
                            ACR_SAVED_SWIPES_MAX_LINE);
        status = *text == '{' ? take_json(saved, text, detail) : take_hex(saved, text, detail);
    }
    return status;
}
