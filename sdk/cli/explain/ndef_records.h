/* Lists the records of an NDEF message. */
#ifndef ACR_CLI_NDEF_RECORDS_H
#define ACR_CLI_NDEF_RECORDS_H

#include "sdk/cli/console/output.h"

/* Prints one result for each record, and for each record inside a smart poster. Chunks are joined in `message`.
 * Returns an exit status: what comes before a broken record is still shown. */
int acr_explain_ndef(acr_out *out, uint8_t *message, size_t length);

#endif
