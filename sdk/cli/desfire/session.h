/* What the verbs of the `desfire` command share: their common options, reaching the application, and errors. */
#ifndef ACR_CLI_DESFIRE_SESSION_H
#define ACR_CLI_DESFIRE_SESSION_H

#include <acrkit/desfire.h>

#include "sdk/cli/console/cli.h"

typedef struct acr_cli_desfire {
    acr_cli *cli;
    acr_card *card;
    uint32_t aid, file, key_number, wait_s;
    acr_desfire_mode mode;
    acr_desfire_key key, new_key, old_key;
} acr_cli_desfire;

/* Reads the options that several verbs take. Wipe `session` after use. */
int acr_cli_desfire_parse(acr_cli *cli, acr_cli_desfire *session);

/* Reads the key in this option. One of 16 bytes is taken for AES until the card shows otherwise. */
int acr_cli_desfire_parse_key(const acr_cli *cli, const char *option, acr_desfire_key *key);

/* Powers the card, selects `aid`, and authenticates if --key was given. */
int acr_cli_desfire_open(acr_cli_desfire *session, uint32_t aid);

/* As acr_cli_check(), with the card's status in English and the option that would help. */
int acr_cli_desfire_check(const acr_cli_desfire *session, acr_status status, const char *doing);

/* Begins a record with the application, and the file if one was named. */
void acr_cli_desfire_begin_record(const acr_cli_desfire *session);

#endif
