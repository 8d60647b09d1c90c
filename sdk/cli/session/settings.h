/* What --reader and the link options say. */
#ifndef ACR_CLI_SETTINGS_H
#define ACR_CLI_SETTINGS_H

#include <acrkit/contact.h>

#include "sdk/cli/console/cli.h"

/* Tables for a command's descriptor: --bit-rate, --level, --invert, --swap-channels and --timeout; and --slot,
 * --wait, --voltage and --protocol. */
extern const acr_cli_option acr_cli_link_options[];
extern const acr_cli_option acr_cli_slot_options[];

typedef enum acr_cli_route { ACR_VIA_AUDIO, ACR_VIA_SIM, ACR_VIA_PIPE, ACR_VIA_USB, ACR_VIA_PCSC } acr_cli_route;

typedef struct acr_cli_settings {
    acr_cli_route route;
    const char *target; /* what follows the colon, or "" */
    acr_reader_options link;
    acr_contact_options contact;
} acr_cli_settings;

int acr_cli_read_settings(const acr_cli *cli, acr_cli_settings *settings);

/* What to add when an escape is refused: through PC/SC, the driver may be the cause. Otherwise "". */
const char *acr_cli_escape_hint(const acr_cli *cli);

/* The value of --bit-rate; ACR_BIT_RATE_AUTO if absent. */
int acr_cli_bit_rate(const acr_cli *cli, acr_bit_rate *bit_rate);

/* The value of --level; 1 if absent. */
int acr_cli_level(const acr_cli *cli, float *level);

#endif
