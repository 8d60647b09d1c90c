/* Sorting the command line into a command, options and arguments. */
#ifndef ACR_CLI_PARSE_H
#define ACR_CLI_PARSE_H

#include "sdk/cli/console/cli.h"

/* Fills in `cli`, whose `arguments` and `given` must have room for `count` items. The command may be left NULL. */
int acr_cli_parse(acr_cli *cli, char **words, size_t count);

/* NULL if there is none of that name. */
const acr_cli_command *acr_cli_find_command(const char *name);

/* The place of `word` in "a|b|c", in any case; -1 if it is not there. */
int acr_cli_find_choice(const char *choices, const char *word);

/* Whether a stray word looks like part of a key or code, which an error must not repeat. */
bool acr_cli_may_be_secret(const char *word);

#endif
