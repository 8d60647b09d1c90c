/* The verbs that look at a DESFire, and that read and change what its files hold. */
#ifndef ACR_CLI_DESFIRE_CONTENTS_H
#define ACR_CLI_DESFIRE_CONTENTS_H

#include "sdk/cli/desfire/session.h"

int acr_cli_desfire_info(acr_cli_desfire *session);
int acr_cli_desfire_read(acr_cli_desfire *session);
int acr_cli_desfire_write(acr_cli_desfire *session);
int acr_cli_desfire_value(acr_cli_desfire *session);

#endif
