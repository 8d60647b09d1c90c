/* Status words in English. ISO/IEC 7816-4, 5.6. */
#ifndef ACR_CLI_STATUS_WORD_H
#define ACR_CLI_STATUS_WORD_H

#include <stdint.h>

/* NULL for one that the standard leaves to the card's maker. */
const char *acr_cli_status_word_text(uint16_t sw);

#endif
