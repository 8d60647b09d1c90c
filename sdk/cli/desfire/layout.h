/* The verbs that set a DESFire up: they make and delete applications and files, and change keys. */
#ifndef ACR_CLI_DESFIRE_LAYOUT_H
#define ACR_CLI_DESFIRE_LAYOUT_H

#include "sdk/cli/desfire/session.h"

int acr_cli_desfire_create_application(acr_cli_desfire *session);
int acr_cli_desfire_create_file(acr_cli_desfire *session);
int acr_cli_desfire_change_key(acr_cli_desfire *session);
int acr_cli_desfire_delete_application(acr_cli_desfire *session);
int acr_cli_desfire_delete_file(acr_cli_desfire *session);
int acr_cli_desfire_format(acr_cli_desfire *session);

#endif
