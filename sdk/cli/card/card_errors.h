/* What the `card` command says when a card call fails, or when bytes may not be what they seem. */
#ifndef ACR_CLI_CARD_ERRORS_H
#define ACR_CLI_CARD_ERRORS_H

#include "sdk/cli/card/card_state.h"

/* As acr_cli_check(), with what the session knows: tries left, the status word, the flag that would help. */
int acr_cli_card_check(const acr_cli_card *session, acr_status status, const char *doing);

/* Warns of bytes in `image` that may be the card's way of refusing a read. */
void acr_cli_card_warn_of_doubts(const acr_cli_card *session, const acr_image *image, bool of_secrets);

#endif
