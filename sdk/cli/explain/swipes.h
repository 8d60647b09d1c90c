/* Showing swipes, for `swipe` and `decode`: the key options, decryption, masking and the exit status. */
#ifndef ACR_CLI_SWIPES_H
#define ACR_CLI_SWIPES_H

#include <acrkit/swipe.h>

#include "sdk/cli/console/cli.h"

/* --aes-key, --bdk, --ipek, --accept-bad-mac and --reveal. */
extern const acr_cli_option acr_cli_swipe_options[];

/* It points into itself: do not copy it. */
typedef struct acr_cli_swipes {
    acr_swipe_options options;
    uint8_t aes_key[ACR_KEY_SIZE], dukpt_key[ACR_KEY_SIZE];
    bool reveal;
    unsigned warnings_due, warnings_given;
    size_t shown, unread, undecrypted;
    const char *cause; /* of the first that was not decrypted */
} acr_cli_swipes;

/* Reads the options. Call acr_cli_swipes_end() whatever the result. */
int acr_cli_swipes_begin(const acr_cli *cli, acr_cli_swipes *swipes);

/* Adds the fields of a 50 or 51 frame to the open record; not `frame` itself. */
void acr_cli_swipes_show(acr_cli_swipes *swipes, acr_out *out, const uint8_t *frame, size_t length);

/* Gives the warnings that the swipes so far call for, each once. Call it between records. */
void acr_cli_swipes_warn(acr_cli_swipes *swipes);

/* Wipes the keys. Fails if a swipe did not decrypt although a key was given. */
int acr_cli_swipes_end(acr_cli_swipes *swipes);

#endif
