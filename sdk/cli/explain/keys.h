/* Taking keys from the command line, and naming them in output without showing them. */
#ifndef ACR_CLI_KEYS_H
#define ACR_CLI_KEYS_H

#include <acrkit/keys.h>

#include "sdk/cli/console/cli.h"

/* Reads the option into `room`, and points `key` at that; or at NULL if the option is absent. */
int acr_cli_key(const acr_cli *cli, const char *name, uint8_t room[ACR_KEY_SIZE], const uint8_t **key);

void acr_cli_show_kcv(acr_out *out, const char *name, acr_cipher cipher, const uint8_t key[ACR_KEY_SIZE]);

#endif
