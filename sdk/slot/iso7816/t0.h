/* APDUs as T=0 commands (ISO/IEC 7816-3, 12.2), for a reader that takes TPDUs. */
#ifndef ACR_SLOT_T0_H
#define ACR_SLOT_T0_H

#include <acrkit/base.h>

typedef struct acr_t0_line {
    void *context;
    /* The answer lasts until the next trade. */
    acr_status (*trade)(void *context, const uint8_t *tpdu, size_t length, const uint8_t **answer,
                        size_t *answer_length);
} acr_t0_line;

/* Leaves 61xx, and 6Cxx after a short APDU, to the caller. A pseudo-APDU is for the reader, and goes as it is.
 * ACR_ERR_ARG if the APDU's length does not match its Lc. */
acr_status acr_t0_transmit(const acr_t0_line *line, const uint8_t *command, size_t length, const uint8_t **answer,
                           size_t *answer_length);

#endif
