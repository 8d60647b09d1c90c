/* The list of commands, which the build writes from commands.c.in. */
#ifndef ACR_CLI_COMMANDS_H
#define ACR_CLI_COMMANDS_H

#include "sdk/cli/console/cli.h"

/* All commands in order of name, then NULL. */
extern const acr_cli_command *const acr_cli_commands[];

#endif
