/* `card dump` and `card convert`. */
#ifndef ACR_CLI_CARD_DUMP_H
#define ACR_CLI_CARD_DUMP_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_dump(acr_cli_card *session);
int acr_cli_card_convert(acr_cli_card *session);

#endif
