/* The bytes of a recording, from a file or a pipe, through a buffer that lets us look ahead. */
#ifndef ACR_IO_SOURCE_H
#define ACR_IO_SOURCE_H

#include <acrkit/base.h>
#include <stdatomic.h>

enum { ACR_SOURCE_BUFFER = 1 << 16 };

typedef struct acr_source {
    int descriptor;
    bool seekable;
    int64_t origin; /* the offset in the file of position 0 */
    int64_t size;   /* if seekable */
    int64_t position;
    int error; /* the errno of the first failure, after which nothing more is read; EINTR for a cancel too */
    atomic_bool cancelled;
    size_t start, end; /* the unread part of the buffer */
    uint8_t buffer[ACR_SOURCE_BUFFER];
} acr_source;

/* `source` must be zeroed. "-" is stdin. Close it even if this fails. */
void acr_source_open(acr_source *source, const char *path);
void acr_source_close(acr_source *source);

/* The unread bytes, without using them up: at least `wanted`, unless the input or the buffer ends first. */
const uint8_t *acr_source_peek(acr_source *source, size_t wanted, size_t *length);

/* Fewer than `length` only at the end. A NULL `out` skips. */
size_t acr_source_read(acr_source *source, void *out, size_t length);

/* A pipe can only stay where it is. */
bool acr_source_seek(acr_source *source, int64_t position);

/* Makes a pipe, still at position 0, seekable by copying all of it to a temporary file.
 * Returns 0, or the errno of a failure to write that. */
int acr_source_spool(acr_source *source);
const char *acr_source_spool_folder(void);

#endif
