/* A file of APDUs, written for pcsc-tools' scriptor or for Java Card's apdutool. */
#ifndef ACR_CLI_SCRIPT_FILE_H
#define ACR_CLI_SCRIPT_FILE_H

#include "sdk/cli/formats/apdu_script.h"

/* Adds the steps of either kind of script. One for scriptor has an APDU or "reset" on each line, up to its end or to
 * "exit", and a line that ends in a backslash goes on in the next. ACR_ERR_FORMAT, with the line; ACR_ERR_MEMORY. */
acr_status acr_apdu_script_read(acr_apdu_script *script, acr_text *text, acr_detail *detail);

#endif
