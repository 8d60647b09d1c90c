/* Writing Proxmark's JSON dump. Every value in it is hex, so this needs no library. */
#ifndef ACR_CLI_JSON_WRITER_H
#define ACR_CLI_JSON_WRITER_H

#include "sdk/cli/formats/card_image.h"

/* Writes the image of a whole Classic or Ultralight. */
void acr_json_print(const acr_image *image, FILE *stream);

#endif
