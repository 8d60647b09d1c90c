/* `card read` and `card write`. */
#ifndef ACR_CLI_CARD_RANGE_H
#define ACR_CLI_CARD_RANGE_H

#include "sdk/cli/card/card_state.h"

int acr_cli_card_read(acr_cli_card *session);
int acr_cli_card_write(acr_cli_card *session);

/* Opens the card, and makes an empty image for --at and --length, by default to its end. Free `image` in any case. */
int acr_cli_card_open_range(acr_cli_card *session, acr_image *image);

#endif
