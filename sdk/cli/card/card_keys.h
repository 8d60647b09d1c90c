/* Choosing the keys to try on a MIFARE Classic. */
#ifndef ACR_CLI_CARD_KEYS_H
#define ACR_CLI_CARD_KEYS_H

#include "sdk/cli/card/card_state.h"

/* Reads each --keys file. */
int acr_cli_card_load_keys(acr_cli_card *session);

/* For a Classic, once the kind is known: settles on --key alone, on the key list, or else on the factory key. */
int acr_cli_card_choose_keys(acr_cli_card *session);

#endif
