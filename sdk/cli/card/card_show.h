/* Showing a card's bytes, and saying which of them are missing. */
#ifndef ACR_CLI_CARD_SHOW_H
#define ACR_CLI_CARD_SHOW_H

#include "sdk/cli/card/card_state.h"

/* Begins a record with the kind; and ends one with the tries left, if they are known. */
void acr_cli_card_begin_record(const acr_cli_card *session);
void acr_cli_card_end_record(const acr_cli_card *session);

/* For standard output: unless --reveal was given, marks every code and key as not known, and says so. */
void acr_cli_card_withhold_secrets(const acr_cli_card *session, acr_image *image);

/* Adds to a record the ranges of bytes that are not known: "unread" for data, and "withheld" for codes and keys. */
void acr_cli_card_list_gaps(const acr_cli_card *session, const acr_image *image);

/* Prints the record of the image's bytes, for --json. */
void acr_cli_card_print_json(const acr_cli_card *session, const acr_image *image);

/* Warns if the image is a partial one, or lacks keys of a Classic. */
void acr_cli_card_warn_of_gaps(const acr_image *image);

#endif
