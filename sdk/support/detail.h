/* Filling in the particulars of a failure. */
#ifndef ACR_SUPPORT_DETAIL_H
#define ACR_SUPPORT_DETAIL_H

#include <acrkit/base.h>

/* Writes the message to `detail`, which may be NULL. */
#ifdef __MINGW32__ /* where "printf" means Microsoft's, which lacks %zu */
__attribute__((format(gnu_printf, 2, 3)))
#else
__attribute__((format(printf, 2, 3)))
#endif
void acr_detail_set(acr_detail *detail, const char *format, ...);

/* The same, and then has the value `status`. A macro, so that static analysis sees that value. */
#define acr_fail(detail, status, ...) (acr_detail_set(detail, __VA_ARGS__), (acr_status)(status))

/* For a failure with no particulars. */
#define acr_fail_plainly(detail, status) acr_fail(detail, status, "%s", acr_strerror(status))

#endif
