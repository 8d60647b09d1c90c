/* `card code`, `card protect`, `card erase` and `card fuse`. */
#ifndef ACR_CLI_CARD_SECURITY_H
#define ACR_CLI_CARD_SECURITY_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_code(acr_cli_card *session);
int acr_cli_card_protect(acr_cli_card *session);
int acr_cli_card_erase(acr_cli_card *session);
int acr_cli_card_fuse(acr_cli_card *session);

#endif
