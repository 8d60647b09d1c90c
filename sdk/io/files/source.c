#include "sdk/io/files/source.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sdk/base/bytes.h"

void acr_source_open(acr_source *source, const char *path)
{
    bool is_stdin = strcmp(path, "-") == 0;
    source->descriptor = is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat about;
    if (source->descriptor < 0 || fstat(source->descriptor, &about) != 0) {
        source->error = errno;
    } else if (S_ISREG(about.st_mode)) {
        source->seekable = true;
        source->origin = lseek(source->descriptor, 0, SEEK_CUR);
        source->size = about.st_size - source->origin;
    }
}

void acr_source_close(acr_source *source)
{
    if (source->descriptor >= 0)
        close(source->descriptor);
    source->descriptor = -1;
}

static bool fill(acr_source *source)
{
    if (!source->error && source->cancelled)
        source->error = EINTR;
    size_t kept = source->end - source->start;
    if (source->error || kept == sizeof source->buffer)
        return false;
    memmove(source->buffer, source->buffer + source->start, kept);
    source->start = 0;
    ssize_t count = read(source->descriptor, source->buffer + kept, sizeof source->buffer - kept);
    if (count < 0)
        source->error = errno;
    source->end = kept + (count > 0 ? (size_t)count : 0);
    return count > 0;
}

const uint8_t *acr_source_peek(acr_source *source, size_t wanted, size_t *length)
{
    while (source->end - source->start < wanted && fill(source))
        continue;
    *length = source->end - source->start;
    return source->buffer + source->start;
}

size_t acr_source_read(acr_source *source, void *out, size_t length)
{
    size_t done = 0;
    while (done < length && (source->start < source->end || fill(source))) {
        size_t count = acr_min_size(length - done, source->end - source->start);
        if (out)
            memcpy((uint8_t *)out + done, source->buffer + source->start, count);
        source->start += count;
        done += count;
    }
    source->position += (int64_t)done;
    return done;
}

bool acr_source_seek(acr_source *source, int64_t position)
{
    if (position == source->position)
        return true;
    if (!source->seekable || position < 0 || position > INT64_MAX / 2 ||
        lseek(source->descriptor, source->origin + position, SEEK_SET) < 0)
        return false;
    source->position = position;
    source->start = source->end = 0;
    return true;
}

const char *acr_source_spool_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static int open_nameless_file(void)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/acrkit-XXXXXX", acr_source_spool_folder());
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(path);
    return descriptor;
}

int acr_source_spool(acr_source *source)
{
    int copy = open_nameless_file();
    if (copy < 0)
        return errno;
    int error = 0;
    while (!error && (source->start < source->end || fill(source))) {
        ssize_t count = write(copy, source->buffer + source->start, source->end - source->start);
        if (count < 0)
            error = errno;
        else
            acr_source_read(source, NULL, (size_t)count);
    }
    acr_source_close(source);
    source->descriptor = copy;
    source->seekable = true;
    source->size = source->position;
    acr_source_seek(source, 0);
    return error;
}
