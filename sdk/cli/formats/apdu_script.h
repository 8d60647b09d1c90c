/* A list of APDUs, resets and other steps, from the command line or a script, checked as it is read. */
#ifndef ACR_CLI_APDU_SCRIPT_H
#define ACR_CLI_APDU_SCRIPT_H

#include "sdk/support/text.h"

typedef enum acr_apdu_action {
    ACR_APDU_SEND,
    ACR_APDU_RESET, /* which also powers a card that is off */
    ACR_APDU_POWER_OFF,
    ACR_APDU_DELAY,
    ACR_APDU_ECHO
} acr_apdu_action;

typedef struct acr_apdu_step {
    struct acr_apdu_step *next;
    const char *file; /* NULL for an argument; not copied */
    size_t place;     /* the line, or the argument's number */
    acr_apdu_action action;
    uint32_t delay_ms;
    size_t length;
    uint8_t bytes[]; /* the APDU, or the text to echo */
} acr_apdu_step;

/* Starts as zeros, but for `any_shape`. */
typedef struct acr_apdu_script {
    bool any_shape; /* do not hold an APDU's length against its Lc */
    acr_apdu_step *first, *last;
} acr_apdu_script;

/* One APDU in hex, or "reset". ACR_ERR_FORMAT, with a detail that never quotes the text; ACR_ERR_MEMORY. */
acr_status acr_apdu_script_add(acr_apdu_script *script, const char *text, const char *file, size_t place,
                               acr_detail *detail);

/* Adds a copy of `step`, unchecked, with these `bytes`; NULL stands for zeros. ACR_ERR_MEMORY. */
acr_status acr_apdu_script_append(acr_apdu_script *script, const acr_apdu_step *step, const uint8_t *bytes,
                                  acr_detail *detail);

/* Wipes, since an APDU may hold a PIN. */
void acr_apdu_script_free(acr_apdu_script *script);

#endif
