/* A card's contents in a file: our own image, a hex dump, or raw bytes. docs/cards.md describes them. */
#ifndef ACR_CLI_CARD_IMAGE_H
#define ACR_CLI_CARD_IMAGE_H

#include <acrkit/memory.h>
#include <stdio.h>

/* The highest address of any card, plus one. */
enum { ACR_MAX_IMAGE = 1 << 20 };

typedef struct acr_image {
    acr_kind kind; /* ACR_KIND_UNKNOWN if the file does not say */
    uint32_t start;
    size_t length;
    uint8_t *bytes; /* `length` of them, the first for address `start` */
    bool *unknown;  /* for each byte: it is withheld, and shown as `--` */
    bool seems_raw; /* the file was taken for raw bytes because it is not text */
} acr_image;

/* Makes an image of zeros. ACR_ERR_MEMORY. */
acr_status acr_image_make(acr_kind kind, uint32_t start, size_t length, acr_image *image);

/* Wipes and frees. Safe after any failure. */
void acr_image_free(acr_image *image);

/* Reads a file's bytes as raw, or else as whichever form they have. `name` is for messages.
 * ACR_ERR_FORMAT; ACR_ERR_VERSION; ACR_ERR_LIMIT; ACR_ERR_MEMORY. */
acr_status acr_image_parse(const char *name, const uint8_t *bytes, size_t length, bool raw, acr_image *image,
                           acr_detail *detail);

/* Writes rows of address, hex and ASCII. */
void acr_image_print_rows(const acr_image *image, FILE *stream);

/* Writes the header and the rows. */
void acr_image_print(const acr_image *image, FILE *stream);

#endif
