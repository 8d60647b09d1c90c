/* A list of APDUs and resets, from the command line or a script, checked as it is read. */
#ifndef ACR_CLI_APDU_SCRIPT_H
#define ACR_CLI_APDU_SCRIPT_H

#include "sdk/support/text.h"

typedef struct acr_apdu_step {
    struct acr_apdu_step *next;
    const char *file; /* NULL for an argument; not copied */
    size_t place;     /* the line, or the argument's number */
    size_t length;    /* 0 for a reset */
    uint8_t bytes[];
} acr_apdu_step;

/* Starts as zeros, but for `any_shape`. */
typedef struct acr_apdu_script {
    bool any_shape; /* do not hold an APDU's length against its Lc */
    acr_apdu_step *first, *last;
} acr_apdu_script;

/* One APDU in hex, or "reset". ACR_ERR_FORMAT, with a detail that never quotes the text; ACR_ERR_MEMORY. */
acr_status acr_apdu_script_add(acr_apdu_script *script, const char *text, const char *file, size_t place,
                               acr_detail *detail);

/* One of those a line, up to the end or to "exit". A line that ends in a backslash goes on in the next. */
acr_status acr_apdu_script_read(acr_apdu_script *script, acr_text *text, acr_detail *detail);

/* Wipes, since an APDU may hold a PIN. */
void acr_apdu_script_free(acr_apdu_script *script);

#endif
