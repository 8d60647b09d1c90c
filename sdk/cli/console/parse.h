/* Sorting the command line into a command, options and arguments. */
#ifndef ACR_CLI_PARSE_H
#define ACR_CLI_PARSE_H

#include "sdk/cli/console/cli.h"

/* --reader, --json, --record, --help and --version, which every command takes. */
extern const acr_cli_option acr_cli_global_options[];

/* Fills in `cli`, whose `commands` must be set, and whose `arguments` and `given` must have room for `count` items.
 * The command may be left NULL. */
int acr_cli_parse(acr_cli *cli, char **words, size_t count);

/* NULL if there is none of that name. */
const acr_cli_command *acr_cli_find_command(const acr_cli *cli, const char *name);

#endif
