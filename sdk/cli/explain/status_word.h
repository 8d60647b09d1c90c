/* Status words in English: those of ISO/IEC 7816-4, and of a DESFire. */
#ifndef ACR_CLI_STATUS_WORD_H
#define ACR_CLI_STATUS_WORD_H

#include <stdint.h>

/* NULL for any other. */
const char *acr_cli_status_word_text(uint16_t sw);

#endif
