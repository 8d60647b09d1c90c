/* What the parts of the `card` command share: the card, its kind, and the options for it. */
#ifndef ACR_CLI_CARD_STATE_H
#define ACR_CLI_CARD_STATE_H

#include <acrkit/memory.h>

#include "sdk/cli/console/cli.h"
#include "sdk/cli/formats/card_image.h"
#include "sdk/cli/formats/key_list.h"

enum { ACR_CLI_LONGEST_CODE = 16 };

typedef struct acr_cli_card {
    acr_cli *cli;
    acr_card *card;
    acr_kind kind;
    acr_memory_options options;
    uint8_t code[ACR_CLI_LONGEST_CODE];
    acr_key_list key_list;      /* in use once `options.keys` points into it */
    bool tries_both_keys;       /* a Classic's --key is tried as key A and as key B, unless --key-type is given */
    const acr_image *keys_from; /* an image whose keys are tried if there is no --key; or NULL */
    const char *activity;       /* beside the progress bar */
    uint32_t wait_s;            /* for a card to come; 0 to ask just once */
    bool is_partly_readable;    /* an Ultralight of which a password closes some pages, or whose chip is unknown */
    uint32_t readable_pages;    /* of an Ultralight */
    int tries_left;             /* as last heard from the card, or -1 */
} acr_cli_card;

#endif
