/* The files of `card dump`, `card convert` and `card restore`. */
#ifndef ACR_CLI_CARD_FILES_H
#define ACR_CLI_CARD_FILES_H

#include "sdk/cli/card/card_state.h"
#include "sdk/cli/formats/dump_file.h"
#include "sdk/support/file.h"

/* Reads a dump in any format. Free `image` in any case. */
int acr_cli_card_load_image(const acr_cli *cli, const char *path, acr_image *image);

/* Where an image is to go. Starts as zeros; end with acr_cli_card_abandon_output() in any case. */
typedef struct acr_cli_image_output {
    const char *path; /* NULL for standard output */
    acr_dump_format format;
    bool may_be_own_image; /* if `format` turns out not to hold the card */
    acr_file file;
} acr_cli_image_output;

/* Chooses the format and begins the file. Call it first: a path that cannot be written should not cost a long read,
 * or a try. `path` may be NULL or "-". */
int acr_cli_card_begin_output(acr_cli *cli, const char *path, acr_cli_image_output *output);

/* Writes the image, and for a file a record about it. On standard output, secrets are withheld from `image`. */
int acr_cli_card_finish_output(const acr_cli_card *session, acr_cli_image_output *output, acr_image *image);

void acr_cli_card_abandon_output(acr_cli_image_output *output);

#endif
