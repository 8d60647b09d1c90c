/* `card ndef`: the message on a tag. */
#ifndef ACR_CLI_CARD_NDEF_H
#define ACR_CLI_CARD_NDEF_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_ndef(acr_cli_card *session);

#endif
