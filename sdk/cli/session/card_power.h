/* Powering the card, after the wait for one that --wait allows. */
#ifndef ACR_CLI_CARD_POWER_H
#define ACR_CLI_CARD_POWER_H

#include "sdk/cli/console/cli.h"

/* The value of --wait; 0 if absent. */
int acr_cli_wait_seconds(const acr_cli *cli, uint32_t *seconds);

int acr_cli_power_card(const acr_cli *cli, acr_card *card, uint32_t wait_s);

#endif
