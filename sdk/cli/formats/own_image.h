/* acrkit's own image file: a header that names the kind and length, and then rows of hex. See docs/dumps.md. */
#ifndef ACR_CLI_OWN_IMAGE_H
#define ACR_CLI_OWN_IMAGE_H

#include "sdk/cli/formats/card_image.h"
#include "sdk/support/text.h"

/* The first line starts with this. */
#define ACR_OWN_IMAGE_MAGIC "acrkit card image"

/* Parses the first `line` and the rest of `text` into an empty image with room for ACR_MAX_IMAGE bytes.
 * ACR_ERR_FORMAT; ACR_ERR_VERSION; ACR_ERR_LIMIT. */
acr_status acr_own_image_parse(acr_text *text, char *line, acr_image *image, acr_detail *detail);

void acr_own_image_print(const acr_image *image, FILE *stream);

#endif
