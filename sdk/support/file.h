/* Reading a whole file, and replacing one so that a full disk or an interrupt leaves the old one as it was. */
#ifndef ACR_SUPPORT_FILE_H
#define ACR_SUPPORT_FILE_H

#include <acrkit/base.h>
#include <stdio.h>

/* Reads all of `path`; "-" is stdin. ACR_ERR_IO, with errno set; ACR_ERR_LIMIT above `limit` bytes; ACR_ERR_MEMORY. */
acr_status acr_file_load(const char *path, size_t limit, uint8_t **bytes, size_t *length, acr_detail *detail);

/* Wipes and frees what acr_file_load() gave, which is NULL after a failure. */
void acr_file_unload(uint8_t *bytes, size_t length);

/* False also where that cannot be told, so that loading it names the cause. */
bool acr_file_is_missing(const char *path);

/* `path`, or "standard input" for "-". */
const char *acr_file_input_name(const char *path);

typedef enum acr_file_mode {
    ACR_FILE_ORDINARY, /* as the file that it replaces, or else by the umask */
    ACR_FILE_PRIVATE   /* for its owner alone */
} acr_file_mode;

/* A file being written beside the one that it will replace. A symbolic link is followed, and stays. What cannot be
 * replaced ("-" for stdout, /dev/stdout, a FIFO, a device) is written directly. */
typedef struct acr_file {
    FILE *stream;    /* write here; acr_file_commit() checks for errors */
    char *path;      /* with links followed */
    char *temporary; /* NULL when writing directly */
} acr_file;

/* After ACR_OK, end with either acr_file_commit() or acr_file_abandon(). */
acr_status acr_file_begin(const char *path, acr_file_mode mode, acr_file *file, acr_detail *detail);

/* Gives the file its name now, unless that would replace data, so that what is written survives a kill. */
void acr_file_publish_early(acr_file *file);

/* Flushes to disk and renames. On failure the old file stays and the new one is removed. */
acr_status acr_file_commit(acr_file *file, acr_detail *detail);

/* Safe after a failed begin and after a commit. */
void acr_file_abandon(acr_file *file);

/* Begin, write and commit in one call. Leaves no copy of the bytes in memory. */
acr_status acr_file_replace(const char *path, acr_file_mode mode, const void *bytes, size_t length, acr_detail *detail);

#endif
