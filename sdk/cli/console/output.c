#include "sdk/cli/console/output.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/unicode.h"
#include "sdk/support/hex.h"

enum { LABEL_WIDTH = 15 };

/* Controls, and the characters that break lines or turn the direction of writing. */
static bool steers(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x061C || code == 0x200E || code == 0x200F ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

static void write_escaped(FILE *stream, const char *text, size_t length, bool json)
{
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t size = acr_utf8_decode(text + at, length - at, &code);
        if (!size)
            code = (uint8_t)text[at];
        if (!size || steers(code))
            fprintf(stream, json || code > 0xFF ? "\\u%04" PRIX32 : "\\x%02" PRIX32, code);
        else if (json && (code == '"' || code == '\\'))
            fprintf(stream, "\\%c", (int)code);
        else
            fwrite(text + at, 1, size, stream);
        at += size ? size : 1;
    }
}

void acr_out_escape(FILE *stream, const char *text, size_t length)
{
    write_escaped(stream, text, length, false);
}

static bool is_on_one_line(const acr_out *out)
{
    return out->layout == ACR_OUT_LINE || out->depth;
}

static void write_text(acr_out *out, const char *text, size_t length)
{
    bool quoted = out->json || (is_on_one_line(out) && (!length || memchr(text, ' ', length)));
    fputs(quoted ? "\"" : "", out->stream);
    write_escaped(out->stream, text, length, out->json);
    fputs(quoted ? "\"" : "", out->stream);
}

static bool is_abbreviation(const char *word, size_t length)
{
    static const char *const known[] = {"aes", "aid",  "atr", "ats", "bdk", "dukpt", "id",  "ipek", "kcv", "ksn",
                                        "mac", "ndef", "pan", "snr", "sw",  "tlv",   "uid", "uri",  "usb"};
    for (size_t i = 0; i < ACR_COUNT(known); i++)
        if (strlen(known[i]) == length && memcmp(known[i], word, length) == 0)
            return true;
    return false;
}

/* "device_id" becomes "Device ID". */
static void write_label(FILE *stream, const char *key)
{
    for (const char *word = key; *word;) {
        size_t length = strcspn(word, "_");
        bool capitals = is_abbreviation(word, length);
        for (size_t i = 0; i < length; i++)
            fputc(capitals || word + i == key ? toupper((unsigned char)word[i]) : word[i], stream);
        fputc(' ', stream);
        word += length + (word[length] == '_');
    }
    fprintf(stream, "%*s", (int)(LABEL_WIDTH - acr_min_size(strlen(key), LABEL_WIDTH - 1)), "");
}

static void begin_field(acr_out *out, const char *key)
{
    if (out->json) {
        fprintf(out->stream, "%s\"%s\":", out->fields ? "," : "", key);
    } else if (is_on_one_line(out)) {
        fprintf(out->stream, "%s%s=", (out->depth ? out->fields > 0 : out->line_open) ? " " : "", key);
    } else {
        fputs(out->line_open ? "\n" : "", out->stream);
        write_label(out->stream, key);
    }
    out->fields++;
    out->line_open = true;
}

void acr_out_begin(acr_out *out, acr_out_layout layout)
{
    if (out->json)
        fputc('{', out->stream);
    else if (layout == ACR_OUT_BLOCK && out->records)
        fputc('\n', out->stream);
    out->layout = layout;
    out->fields = 0;
    out->line_open = false;
    out->in_record = true;
}

static void note_error(acr_out *out)
{
    if (!out->error && ferror(out->stream))
        out->error = errno ? errno : EIO;
}

static void end_line(acr_out *out)
{
    fputc('\n', out->stream);
    out->line_open = false;
    if (!out->batched)
        fflush(out->stream);
    note_error(out);
}

void acr_out_end(acr_out *out)
{
    if (out->json)
        fputc('}', out->stream);
    if (out->json || out->line_open)
        end_line(out);
    out->records++;
    out->in_record = false;
}

bool acr_out_flush(acr_out *out)
{
    fflush(out->stream);
    note_error(out);
    return !out->error;
}

void acr_out_text(acr_out *out, const char *key, const char *text)
{
    if (text) {
        acr_out_chars(out, key, text, strlen(text));
    } else if (out->json) {
        begin_field(out, key);
        fputs("null", out->stream);
    }
}

void acr_out_chars(acr_out *out, const char *key, const void *text, size_t length)
{
    begin_field(out, key);
    write_text(out, text, length);
}

void acr_out_hex(acr_out *out, const char *key, const uint8_t *bytes, size_t length)
{
    enum { STEP = 64 };
    begin_field(out, key);
    fputs(out->json ? "\"" : "", out->stream);
    for (size_t at = 0; at < length; at += STEP) {
        char digits[2 * STEP + 1];
        acr_hex_format(bytes + at, acr_min_size(STEP, length - at), digits);
        fputs(digits, out->stream);
    }
    fputs(out->json ? "\"" : "", out->stream);
}

void acr_out_integer(acr_out *out, const char *key, int64_t value)
{
    begin_field(out, key);
    fprintf(out->stream, "%" PRId64, value);
}

void acr_out_real(acr_out *out, const char *key, double value, int decimals)
{
    if (!isfinite(value)) {
        acr_out_text(out, key, NULL);
        return;
    }
    begin_field(out, key);
    fprintf(out->stream, "%.*f", decimals, value);
}

void acr_out_bool(acr_out *out, const char *key, bool value)
{
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    begin_field(out, key);
    fputs(words[out->json][value], out->stream);
}

void acr_out_bit_rate(acr_out *out, const char *key, acr_bit_rate bit_rate)
{
    if (bit_rate == ACR_BIT_RATE_AUTO) {
        acr_out_text(out, key, NULL);
        return;
    }
    begin_field(out, key);
    fputs(bit_rate == ACR_BIT_RATE_2756 ? "2756.25" : "10000", out->stream);
}

void acr_out_list(acr_out *out, const char *key, const char *const *texts, size_t count)
{
    begin_field(out, key);
    fputs(out->json ? "[" : count ? "" : "none", out->stream);
    for (size_t i = 0; i < count; i++) {
        if (i)
            fputs(out->json || is_on_one_line(out) ? "," : ", ", out->stream);
        write_text(out, texts[i], strlen(texts[i]));
    }
    fputs(out->json ? "]" : "", out->stream);
}

void acr_out_begin_items(acr_out *out, const char *key)
{
    if (out->json || !out->depth)
        begin_field(out, key);
    fputs(out->json ? "[" : "", out->stream);
    out->fields = 0;
}

void acr_out_begin_item(acr_out *out)
{
    out->depth++;
    if (out->json)
        fputs(out->fields ? ",{" : "{", out->stream);
    else
        fprintf(out->stream, "\n%*s", (int)(2 * out->depth), "");
    out->fields = 0;
}

void acr_out_end_item(acr_out *out)
{
    fputs(out->json ? "}" : "", out->stream);
    out->depth--;
    out->fields = 1;
}

void acr_out_end_items(acr_out *out)
{
    fputs(out->json ? "]" : out->fields || out->depth ? "" : "none", out->stream);
    out->fields = 1;
}

void acr_out_say(acr_out *out, const char *format, ...)
{
    if (out->json)
        return;
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        out->error = ENOMEM;
        return;
    }
    acr_out_escape(out->stream, text, (size_t)length);
    acr_wipe(text, (size_t)length);
    free(text);
    out->line_open = true;
    if (!out->in_record)
        end_line(out);
}
