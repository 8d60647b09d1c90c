/* The file calls that differ between systems: posix.c and windows.c each define all of them. They are built into the
 * virtual readers and the desktop library, and not the core. A call that fails sets errno. */
#ifndef ACR_BASE_SYSTEM_FILES_H
#define ACR_BASE_SYSTEM_FILES_H

#include <acrkit/base.h>
#include <stdio.h>

typedef enum acr_path_kind {
    ACR_PATH_UNKNOWN, /* it could not be looked at */
    ACR_PATH_MISSING,
    ACR_PATH_EMPTY_FILE,
    ACR_PATH_FILE,
    ACR_PATH_SPECIAL /* what cannot be replaced: a folder, a FIFO, a device, or a link to an open descriptor */
} acr_path_kind;

acr_path_kind acr_system_path_kind(const char *path);

/* The length of the path's folder, with its last separator. */
int acr_system_folder_length(const char *path);

/* A copy of `path` with symbolic links followed, even to a file that is yet to be made. Free it. */
char *acr_system_follow_links(const char *path);

/* Each of these gives a binary stream that no child process inherits. A NULL path is standard input or output. */
FILE *acr_system_open_to_read(const char *path);
FILE *acr_system_open_to_write_in_place(const char *path);

/* Makes the file `path`, which must not exist, to replace `model` later: with its owner and permissions if there is
 * such a file, but for its owner alone if `is_private`. Fails if `model` may not be written. */
FILE *acr_system_create_replacement(const char *path, const char *model, bool is_private);

/* Both of these outlast a power cut, where the file system allows. The rename replaces any file at `to`. */
bool acr_system_flush_to_disk(FILE *stream);
bool acr_system_rename(const char *from, const char *to);

long acr_system_process_id(void);

#endif
