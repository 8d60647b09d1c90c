/* Filling in an acr_detail from the core, which has no use for printf. */
#ifndef ACR_BASE_EXPLAIN_H
#define ACR_BASE_EXPLAIN_H

#include <acrkit/base.h>

/* Returns `status`. If that is a failure, `detail` gets `text`, or the status's own if that is NULL. */
acr_status acr_explain(acr_status status, const char *text, acr_detail *detail);

#endif
