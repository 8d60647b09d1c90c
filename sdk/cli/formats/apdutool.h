/* Scripts for Java Card's apdutool. Statements end in a semicolon, and an APDU always has both an Lc and an Le. */
#ifndef ACR_CLI_APDUTOOL_H
#define ACR_CLI_APDUTOOL_H

#include "sdk/cli/formats/apdu_script.h"

/* Whether a line of `text`, of which none has been taken, starts with one of apdutool's commands, such as powerup,
 * or is an APDU that makes sense only in apdutool's form. */
bool acr_apdutool_is_script(const acr_text *text);

/* Adds all of its steps. ACR_ERR_FORMAT, with the line; ACR_ERR_MEMORY. */
acr_status acr_apdutool_read(acr_apdu_script *script, acr_text *text, acr_detail *detail);

#endif
