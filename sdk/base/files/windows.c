/* system_files.h on Windows. Paths are in the process's code page, as for fopen(). Links are not followed, and a new
 * file takes the permissions of its folder. */
#include "sdk/base/files/system_files.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <string.h>
#include <sys/stat.h>
#include <windows.h>

enum { PLAIN = _O_BINARY | _O_NOINHERIT, MAY_WRITE = 2 };

acr_path_kind acr_system_path_kind(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return errno == ENOENT ? ACR_PATH_MISSING : ACR_PATH_UNKNOWN;
    if (!S_ISREG(about.st_mode))
        return ACR_PATH_SPECIAL;
    return about.st_size ? ACR_PATH_FILE : ACR_PATH_EMPTY_FILE;
}

int acr_system_folder_length(const char *path)
{
    int length = (int)strlen(path);
    while (length && !strchr("/\\:", path[length - 1]))
        length--;
    return length;
}

char *acr_system_follow_links(const char *path)
{
    return _strdup(path);
}

static FILE *stream_on(int descriptor, const char *mode)
{
    if (descriptor < 0)
        return NULL;
    _setmode(descriptor, _O_BINARY);
    FILE *stream = _fdopen(descriptor, mode);
    if (!stream)
        _close(descriptor);
    return stream;
}

FILE *acr_system_open_to_read(const char *path)
{
    return stream_on(path ? _open(path, _O_RDONLY | PLAIN) : _dup(_fileno(stdin)), "rb");
}

FILE *acr_system_open_to_write_in_place(const char *path)
{
    return stream_on(path ? _open(path, _O_WRONLY | PLAIN) : _dup(_fileno(stdout)), "wb");
}

FILE *acr_system_create_replacement(const char *path, const char *model, bool is_private)
{
    (void)is_private;
    if (_access(model, MAY_WRITE) != 0 && errno != ENOENT)
        return NULL;
    return stream_on(_open(path, _O_WRONLY | _O_CREAT | _O_EXCL | PLAIN, _S_IREAD | _S_IWRITE), "wb");
}

bool acr_system_flush_to_disk(FILE *stream)
{
    return _commit(_fileno(stream)) == 0;
}

bool acr_system_rename(const char *from, const char *to)
{
    if (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        return true;
    errno = EACCES;
    return false;
}

long acr_system_process_id(void)
{
    return _getpid();
}
#endif
