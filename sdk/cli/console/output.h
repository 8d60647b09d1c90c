/* Results on stdout, for people or as one JSON object a line. A record is a begin, its fields and an end.
 * All text is escaped, so it may come from a card. The program checks the stream once, at exit. */
#ifndef ACR_CLI_OUTPUT_H
#define ACR_CLI_OUTPUT_H

#include <acrkit/signal.h>
#include <stdio.h>

/* How people see a record. */
typedef enum acr_out_layout {
    ACR_OUT_BLOCK, /* a line a field, "Sleep timeout  10", and a blank line between records */
    ACR_OUT_LINE   /* one line, "sleep_timeout=10 battery=1" */
} acr_out_layout;

typedef struct acr_out {
    FILE *stream;
    bool json;
    bool batched; /* do not flush after each record */
    int error;    /* the errno of the first failed write */

    acr_out_layout layout;
    size_t fields;
    size_t records;
    unsigned depth; /* of items within items */
    bool in_record;
    bool line_open;
} acr_out;

void acr_out_begin(acr_out *out, acr_out_layout layout);
void acr_out_end(acr_out *out);

/* A NULL text is null in JSON, and left out for people. */
void acr_out_text(acr_out *out, const char *key, const char *text);
/* Text of a known length. Bytes that are not UTF-8 are taken as Latin-1 in JSON, and shown as \xNN to people. */
void acr_out_chars(acr_out *out, const char *key, const void *text, size_t length);
void acr_out_hex(acr_out *out, const char *key, const uint8_t *bytes, size_t length);
void acr_out_integer(acr_out *out, const char *key, int64_t value);
void acr_out_real(acr_out *out, const char *key, double value, int decimals);
void acr_out_bool(acr_out *out, const char *key, bool value);
/* 2756.25, 10000 or null. */
void acr_out_bit_rate(acr_out *out, const char *key, acr_bit_rate bit_rate);
/* An array of texts; for people, with commas between. */
void acr_out_list(acr_out *out, const char *key, const char *const *texts, size_t count);

/* An array of objects, which have fields and may hold such arrays in turn. People see each object as an indented line
 * of "key=value", under the outermost array's name. */
void acr_out_begin_items(acr_out *out, const char *key);
void acr_out_begin_item(acr_out *out);
void acr_out_end_item(acr_out *out);
void acr_out_end_items(acr_out *out);

/* For people only. Within a record it goes on the current line: a unit after a field, or a heading before the first.
 * Outside a record it is a line of its own. */
__attribute__((format(printf, 2, 3))) void acr_out_say(acr_out *out, const char *format, ...);

/* Writes what is buffered. False if any write has failed. */
bool acr_out_flush(acr_out *out);

/* Writes text so that it cannot steer a terminal. */
void acr_out_escape(FILE *stream, const char *text, size_t length);

#endif
