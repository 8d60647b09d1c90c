/* Reading the options of the `card` command, and opening the card that they describe. */
#ifndef ACR_CLI_CARD_SESSION_H
#define ACR_CLI_CARD_SESSION_H

#include "sdk/cli/card/card_state.h"

/* Reads the options, and takes the kind from --type if it is there. End with acr_cli_card_forget(). */
int acr_cli_card_parse(acr_cli *cli, acr_cli_card *session);

/* Wipes the session, with its code and keys. */
void acr_cli_card_forget(acr_cli_card *session);

/* Opens the slot, waits for a card if asked to, and powers it.
 * Takes the kind from the ATR if it is not known yet, which may leave it so. */
int acr_cli_card_power(acr_cli_card *session);

/* As acr_cli_card_power() for a memory card, which must hold the range and suit the code. Where the kind is known,
 * those are checked before the reader is opened. */
int acr_cli_card_open(acr_cli_card *session, uint32_t address, size_t length);

/* For work that does not start with a read or write: fails if the ATR rules out the kind, or bytes up to `end`. */
int acr_cli_card_check_atr(const acr_cli_card *session, uint32_t end);

#endif
