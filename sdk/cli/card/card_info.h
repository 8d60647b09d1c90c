/* `card info`. It presents no code, so it spends no try. */
#ifndef ACR_CLI_CARD_INFO_H
#define ACR_CLI_CARD_INFO_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_info(acr_cli_card *session);

#endif
