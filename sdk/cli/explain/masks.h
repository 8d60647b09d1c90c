/* Bit masks by name: track options, as `provision --tracks` takes them, and track errors. */
#ifndef ACR_CLI_MASKS_H
#define ACR_CLI_MASKS_H

#include "sdk/cli/console/cli.h"

void acr_cli_show_track_options(acr_out *out, const char *key, unsigned options);
void acr_cli_show_track_errors(acr_out *out, const char *key, unsigned errors);

/* Leaves `options` alone if the option is absent. */
int acr_cli_track_options(const acr_cli *cli, const char *name, unsigned *options);

#endif
