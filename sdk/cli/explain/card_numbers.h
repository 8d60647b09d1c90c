/* Card numbers and track data in what a payment card answers. */
#ifndef ACR_CLI_CARD_NUMBERS_H
#define ACR_CLI_CARD_NUMBERS_H

#include <acrkit/base.h>

/* `hex` is `data` as hex digits. If that is an EMV record or response template, stars take the place of the middle of
 * each card number in it, and of discretionary data. Returns whether anything was hidden. */
bool acr_cli_mask_card_numbers(const uint8_t *data, size_t length, char *hex);

/* The same for data that the user has said is BER-TLV, whatever object it starts with. */
bool acr_cli_mask_tlv(const uint8_t *data, size_t length, char *hex);

#endif
