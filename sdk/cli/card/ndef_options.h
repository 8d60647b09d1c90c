/* The options of `card ndef`, and the message that they describe. */
#ifndef ACR_CLI_NDEF_OPTIONS_H
#define ACR_CLI_NDEF_OPTIONS_H

#include <acrkit/ndef.h>

#include "sdk/cli/console/cli.h"

typedef struct acr_cli_message {
    uint8_t bytes[ACR_NDEF_MAX_MESSAGE];
    size_t length;
} acr_cli_message;

extern const acr_cli_option acr_cli_ndef_options[];

/* Appends a record for each option that gives one, in their order, to a `message` that starts empty. */
int acr_cli_build_message(const acr_cli *cli, acr_cli_message *message);

#endif
