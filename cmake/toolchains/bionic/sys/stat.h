/* A file's kind, owner and size. The layout is the kernel's for each ABI; fields that acrkit never reads are padding.
 */
#pragma once
#include <stdint.h>

struct stat {
#if defined(__x86_64__)
    uint64_t unused_start[3];
    uint32_t st_mode, st_uid, st_gid, unused_middle[3];
    int64_t st_size;
    uint64_t unused_end[11];
#else
    uint64_t unused_start[2];
    uint32_t st_mode, st_nlink, st_uid, st_gid, unused_middle[4];
    int64_t st_size;
    uint64_t unused_end[sizeof(long) == 8 ? 9 : 6];
#endif
};

#define S_ISREG(mode) ((0170000 & (mode)) == 0100000)

int stat(const char *, struct stat *);
int fchmod(int, unsigned);
