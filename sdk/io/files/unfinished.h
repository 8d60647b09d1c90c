/* A recorder that was killed, or that wrote to a pipe, leaves the size of the samples wrong. Where libsndfile believes
 * that size, in compressed WAV and in CAF, it is shown the right one. */
#ifndef ACR_IO_UNFINISHED_H
#define ACR_IO_UNFINISHED_H

#include <acrkit/base.h>

typedef struct acr_size_patch {
    size_t offset, length; /* in the file; the length is 0 if there is nothing to mend */
    uint8_t bytes[8];
} acr_size_patch;

/* `head` is the start of a file that has `file_size` bytes. */
acr_size_patch acr_size_patch_find(const uint8_t *head, size_t length, uint64_t file_size);

/* `bytes` were read from `offset` in the file. */
void acr_size_patch_apply(const acr_size_patch *patch, uint64_t offset, uint8_t *bytes, size_t length);

#endif
