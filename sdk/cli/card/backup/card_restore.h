/* `card restore`: reads the card, and writes those bytes of an image that differ and may be written. */
#ifndef ACR_CLI_CARD_RESTORE_H
#define ACR_CLI_CARD_RESTORE_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_restore(acr_cli_card *session);

#endif
