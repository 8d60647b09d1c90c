/* The values of options, by name. A function that stores a value leaves it alone when the option is absent, so set
 * the default first. */
#ifndef ACR_CLI_VALUES_H
#define ACR_CLI_VALUES_H

#include "sdk/cli/console/cli.h"
#include "sdk/cli/console/secrets.h"

bool acr_cli_has(const acr_cli *cli, const char *name);

/* NULL if absent. */
const char *acr_cli_value(const acr_cli *cli, const char *name);
const char *acr_cli_value_at(const acr_cli *cli, const char *name, size_t index);

/* A usage error if absent. */
int acr_cli_require(const acr_cli *cli, const char *name);

/* A usage error if both are present. */
int acr_cli_exclude(const acr_cli *cli, const char *name, const char *other);

/* The place of the value among the option's choices, from 0. The parser has refused any other value. */
int acr_cli_choice(const acr_cli *cli, const char *name, int if_absent);

/* Decimal, or hex with 0x or h. */
int acr_cli_number(const acr_cli *cli, const char *name, uint32_t min, uint32_t max, uint32_t *value);
int acr_cli_real(const acr_cli *cli, const char *name, double min, double max, double *value);

/* `min` to `max` bytes of hex, given directly or as @FILE or env:NAME. Errors never show the value, so this serves for
 * keys and codes: wipe `out` after use. `length` is 0 if the option is absent, and may be NULL. */
int acr_cli_hex(const acr_cli *cli, const char *name, size_t min, size_t max, uint8_t *out, size_t *length);

/* The same for any word, such as an argument. `what` names it in errors: "APDU 2". */
int acr_cli_parse_number(const acr_cli *cli, const char *what, const char *word, uint32_t min, uint32_t max,
                         uint32_t *value);
int acr_cli_parse_hex(const acr_cli *cli, const char *what, const char *word, size_t min, size_t max, uint8_t *out,
                      size_t *length);

/* The two halves of acr_cli_parse_hex(), for a caller with its own rule for the length. Reading gives the whole
 * `length`, even if that is more than was stored. Refusing prints the error. */
int acr_cli_read_hex(const acr_cli *cli, const char *what, const char *word, uint8_t *out, size_t capacity,
                     size_t *length);
int acr_cli_refuse_length(const acr_cli *cli, const char *what, const char *word, size_t min, size_t max,
                          size_t length);

/* The place of `word` in "a|b|c", in any case; -1 if it is not there. */
int acr_cli_find_choice(const char *choices, const char *word);

#endif
