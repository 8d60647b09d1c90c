/* Reading and writing the open card. Each call shows progress on a terminal, and says how far it got if it fails. */
#ifndef ACR_CLI_CARD_TRANSFER_H
#define ACR_CLI_CARD_TRANSFER_H

#include "sdk/cli/card/card_state.h"

/* Reads all of the image's range, or fails. */
int acr_cli_card_fetch(acr_cli_card *session, acr_image *image);

/* Reads what the card allows of the image's range, and marks the rest as not known. */
int acr_cli_card_salvage(acr_cli_card *session, acr_image *image);

int acr_cli_card_store(acr_cli_card *session, uint32_t address, const uint8_t *data, size_t length);

/* For acr_memory_options, with the session as its context. */
void acr_cli_card_show_progress(void *context, size_t done, size_t total);

#endif
