/* Telling from its first bytes what a file is that we cannot read. */
#ifndef ACR_IO_FORMATS_H
#define ACR_IO_FORMATS_H

#include <acrkit/base.h>

enum { ACR_FORMAT_HEAD = 64 };

/* Whether it starts like a format that libsndfile reads. */
bool acr_format_is_readable(const uint8_t *head, size_t length);

/* Says what the file is and what to do. `complaint` is libsndfile's, or NULL. Returns ACR_ERR_FORMAT. */
acr_status acr_format_refuse(const char *name, const uint8_t *head, size_t length, const char *complaint,
                             acr_detail *detail);

#endif
