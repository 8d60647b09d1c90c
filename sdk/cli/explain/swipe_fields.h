/* The fields of a swipe in the program's output. Unless `reveal` is set, they hold only what is safe to show. */
#ifndef ACR_CLI_SWIPE_FIELDS_H
#define ACR_CLI_SWIPE_FIELDS_H

#include <acrkit/swipe.h>

#include "sdk/cli/console/output.h"

/* The kind of card that a decrypted swipe is from, and its fields. Returns whether its tracks agree. */
bool acr_cli_show_swiped_card(acr_out *out, const acr_swipe *swipe, bool reveal);

/* Each track's text, or else the reader's masked copy, or its errors. */
void acr_cli_show_tracks(acr_out *out, const acr_swipe *swipe, bool reveal);

/* The ciphertext and MAC of each track that was read. `swipe` is what `frame` was parsed into. */
void acr_cli_show_encrypted_parts(acr_out *out, const acr_swipe *swipe, const uint8_t *frame, size_t length);

#endif
