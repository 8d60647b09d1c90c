/* Hex dumps as people save them: plain hex, or rows with addresses from acrkit, xxd, `hexdump -C` or `od -Ax -tx1`. */
#ifndef ACR_CLI_HEX_DUMP_H
#define ACR_CLI_HEX_DUMP_H

#include "sdk/cli/formats/card_image.h"
#include "sdk/support/text.h"

/* Parses `line`, which may be NULL, and the rest of `text` into an empty image with room for ACR_MAX_IMAGE bytes.
 * ACR_ERR_FORMAT; ACR_ERR_LIMIT. */
acr_status acr_hex_dump_parse(acr_text *text, char *line, acr_image *image, acr_detail *detail);

/* Writes rows of address, hex and ASCII. */
void acr_hex_dump_print(const acr_image *image, FILE *stream);

#endif
