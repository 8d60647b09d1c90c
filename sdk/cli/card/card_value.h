/* `card value`: a MIFARE Classic value block. */
#ifndef ACR_CLI_CARD_VALUE_H
#define ACR_CLI_CARD_VALUE_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_value(acr_cli_card *session);

extern const acr_cli_option acr_cli_value_options[];

#endif
