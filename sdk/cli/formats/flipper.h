/* The Flipper Zero's .nfc files, for a Classic or an Ultralight: lines of "Name: value". */
#ifndef ACR_CLI_FLIPPER_H
#define ACR_CLI_FLIPPER_H

#include "sdk/cli/formats/card_image.h"
#include "sdk/support/text.h"

/* The first line starts with this. */
#define ACR_FLIPPER_MAGIC "Filetype"

/* Parses the first `line` and the rest of `text` into an empty image. ACR_ERR_FORMAT; ACR_ERR_LIMIT. */
acr_status acr_flipper_parse(acr_text *text, char *line, acr_image *image, acr_detail *detail);

/* Writes the image of a whole Classic or Ultralight, in version 4 of the format. */
void acr_flipper_print(const acr_image *image, FILE *stream);

#endif
