/* Visits every BER-TLV object in a response, each before those inside it. */
#ifndef ACR_CLI_TLV_WALK_H
#define ACR_CLI_TLV_WALK_H

#include <acrkit/tlv.h>

typedef struct acr_cli_walk {
    acr_tlv_cursor levels[ACR_TLV_MAX_DEPTH];
    size_t open;          /* how many of the levels are in use */
    acr_tlv object;       /* the one just reached */
    size_t depth;         /* of that object, from 0 */
    const uint8_t *fault; /* where the walk had to stop, or NULL */
    const char *cause;    /* and why, in English */
} acr_cli_walk;

acr_cli_walk acr_cli_walk_begin(const uint8_t *data, size_t length);

/* False at the end, or at the first fault. */
bool acr_cli_walk_next(acr_cli_walk *walk);

#endif
