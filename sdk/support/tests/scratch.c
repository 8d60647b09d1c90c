#include "sdk/support/tests/scratch.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef _WIN32
#define mkdir(path, mode) mkdir(path)
#else
#include <sys/resource.h>
#endif

#include "sdk/base/files/system_files.h"
#include "sdk/base/tests/testing.h"
#include "sdk/support/file.h"

/* The folder is made in the working directory, which under ctest is in the build folder. */
int acr_test_enter_scratch(void **state)
{
    static char folder[32];
    snprintf(folder, sizeof folder, "scratch-%ld", acr_system_process_id());
    *state = folder;
    return mkdir(folder, 0700) == 0 ? chdir(folder) : -1;
}

static size_t visit_files(bool remove_each)
{
    size_t count = 0;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (entry->d_name[0] == '.')
            continue;
        count++;
        if (remove_each)
            remove(entry->d_name);
    }
    if (folder)
        closedir(folder);
    return count;
}

int acr_test_leave_scratch(void **state)
{
    acr_test_limit_files(0);
    visit_files(true);
    return chdir("..") == 0 ? rmdir(*state) : -1;
}

size_t acr_test_count_files(void)
{
    return visit_files(false);
}

void acr_test_limit_files(size_t bytes)
{
#ifdef _WIN32
    if (bytes)
        skip_on_windows("there is no limit on the size of a file to stand for a full disk");
#else
    struct rlimit limit;
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    limit.rlim_cur = bytes ? bytes : limit.rlim_max;
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
#endif
}

void acr_test_assert_file(const char *path, const char *contents)
{
    uint8_t *bytes;
    size_t length;
    assert_ok(acr_file_load(path, 1024, &bytes, &length, NULL));
    assert_int_equal(length, strlen(contents));
    assert_memory_equal(bytes, contents, length);
    acr_file_unload(bytes, length);
}
