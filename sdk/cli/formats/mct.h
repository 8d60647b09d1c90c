/* MIFARE Classic Tool's dumps: a line "+Sector: N", and then a line of hex for each block. Dashes mark what was not
 * read, and a sector that no key opened may be left out. */
#ifndef ACR_CLI_MCT_H
#define ACR_CLI_MCT_H

#include "sdk/cli/formats/card_image.h"
#include "sdk/support/text.h"

/* The first line starts with this. */
#define ACR_MCT_MAGIC "+Sector"

/* Parses the first `line` and the rest of `text` into an empty image. ACR_ERR_FORMAT. */
acr_status acr_mct_parse(acr_text *text, char *line, acr_image *image, acr_detail *detail);

/* Writes the image of a whole Classic. */
void acr_mct_print(const acr_image *image, FILE *stream);

#endif
