/* system_files.h on Linux, Android and Apple's systems. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sdk/base/files/system_files.h"

/* These are links to an open file, which whoever opened it must go on seeing. */
static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/", 6) == 0;
}

acr_path_kind acr_system_path_kind(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return errno == ENOENT ? ACR_PATH_MISSING : ACR_PATH_UNKNOWN;
    if (!S_ISREG(about.st_mode) || names_descriptor(path))
        return ACR_PATH_SPECIAL;
    return about.st_size ? ACR_PATH_FILE : ACR_PATH_EMPTY_FILE;
}

int acr_system_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Not realpath(), which fails on a link to a file that is yet to be made. */
char *acr_system_follow_links(const char *path)
{
    enum { MOST_LINKS = 40 };
    char *current = strdup(path);
    for (int i = 0; current && i < MOST_LINKS && !names_descriptor(current); i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0)
            break;
        int folder = link[0] == '/' ? 0 : acr_system_folder_length(current);
        char *next;
        if (asprintf(&next, "%.*s%.*s", folder, current, (int)length, link) < 0)
            next = NULL;
        free(current);
        current = next;
    }
    return current;
}

static FILE *stream_on(int descriptor, const char *mode)
{
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

FILE *acr_system_open_to_read(const char *path)
{
    return stream_on(path ? open(path, O_RDONLY | O_CLOEXEC) : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), "r");
}

FILE *acr_system_open_to_write_in_place(const char *path)
{
    return stream_on(path ? open(path, O_WRONLY | O_CLOEXEC) : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
}

FILE *acr_system_create_replacement(const char *path, const char *model, bool is_private)
{
    struct stat old;
    bool replaces = stat(model, &old) == 0;
    if (replaces && access(model, W_OK) != 0)
        return NULL;
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces || is_private ? 0600 : 0666);
    if (descriptor >= 0 && replaces) {
        /* Only root can give a file away, and some file systems have no modes: neither is a reason to fail. */
        if (fchown(descriptor, old.st_uid, old.st_gid) != 0)
            errno = 0;
        if (!is_private)
            fchmod(descriptor, old.st_mode & 0777);
    }
    return stream_on(descriptor, "w");
}

bool acr_system_flush_to_disk(FILE *stream)
{
    return fsync(fileno(stream)) == 0 || errno == EINVAL;
}

bool acr_system_rename(const char *from, const char *to)
{
    if (rename(from, to) != 0)
        return false;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", acr_system_folder_length(to), to);
    int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    return true;
}

long acr_system_process_id(void)
{
    return (long)getpid();
}
