/* Proxmark's .bin and .eml dumps. Both hold the card's bytes in order, and an Ultralight's follow a header. */
#ifndef ACR_CLI_PROXMARK_H
#define ACR_CLI_PROXMARK_H

#include "sdk/cli/formats/card_image.h"

/* If the image's bytes start with Proxmark's Ultralight header, moves that into the extras and returns true. */
bool acr_proxmark_take_header(acr_image *image);

/* These write the image of a whole Classic or Ultralight. */
void acr_proxmark_print_bin(const acr_image *image, FILE *stream);
void acr_proxmark_print_eml(const acr_image *image, FILE *stream);

#endif
