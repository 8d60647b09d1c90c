/* Deciding whether a file is an image of the card that it is about to be written to. */
#ifndef ACR_CLI_CARD_MATCH_H
#define ACR_CLI_CARD_MATCH_H

#include "sdk/cli/card/card_state.h"

/* Powers and opens the card. Fails unless `image` is of that card's kind and size, or --force was given. The image
 * then has the card's kind, and is cut to fit. `name` is the file's. */
int acr_cli_card_open_for(acr_cli_card *session, const char *name, acr_image *image);

/* An I2C card does not tell its size, and an address past its end lands on its start. So the bytes `found` on a card
 * that is smaller than its supposed kind repeat after half of it. */
bool acr_cli_card_may_be_smaller(const acr_cli_card *session, const acr_image *found);

#endif
