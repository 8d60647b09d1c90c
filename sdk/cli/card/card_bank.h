/* What `card info` says of a bank card. */
#ifndef ACR_CLI_CARD_BANK_H
#define ACR_CLI_CARD_BANK_H

#include <acrkit/emv.h>

#include "sdk/cli/console/cli.h"

typedef struct acr_cli_bank_facts {
    acr_emv_application applications[ACR_EMV_MAX_APPLICATIONS];
    size_t count; /* 0 for any other card */
    acr_emv_account account;
} acr_cli_bank_facts;

/* A card that does not give its number draws a warning, and is no failure. Wipe `facts` after use. */
acr_status acr_cli_ask_bank_card(acr_card *card, bool reveal, acr_cli_bank_facts *facts);

/* Adds to the open record. */
void acr_cli_show_bank_card(acr_out *out, const acr_cli_bank_facts *facts);

#endif
