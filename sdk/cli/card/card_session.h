/* What the parts of the `card` command share: the card, its kind, the options for it, and its errors. */
#ifndef ACR_CLI_CARD_SESSION_H
#define ACR_CLI_CARD_SESSION_H

#include <acrkit/memory.h>

#include "sdk/cli/formats/card_image.h"
#include "sdk/cli/session/connect.h"

enum { ACR_CLI_LONGEST_CODE = 16 };

typedef struct acr_cli_card {
    acr_cli *cli;
    acr_card *card;
    acr_kind kind;
    acr_memory_options options;
    uint8_t code[ACR_CLI_LONGEST_CODE];
    const char *activity; /* beside the progress bar; NULL while none is shown */
    uint32_t wait_s;      /* for a card to come; 0 to ask just once */
    int tries_left;       /* as last heard from the card, or -1 */
} acr_cli_card;

/* Reads the options, and takes the kind from --type if it is there. Wipe `session` after use. */
int acr_cli_card_parse(acr_cli *cli, acr_cli_card *session);

/* Opens the slot, waits for a card if asked to, and powers it.
 * Takes the kind from the ATR if it is not known yet, which may leave it so. */
int acr_cli_card_power(acr_cli_card *session);

/* As acr_cli_card_power() for a memory card, which must hold the range and suit the code. Where the kind is known,
 * those are checked before the reader is opened. */
int acr_cli_card_open(acr_cli_card *session, uint32_t address, size_t length);

/* For work that does not start with a read or write: fails if the ATR rules out the kind, or bytes up to `end`. */
int acr_cli_card_check_atr(const acr_cli_card *session, uint32_t end);

/* As acr_cli_check(), with what the session knows: tries left, the status word, the flag that would help. */
int acr_cli_card_check(const acr_cli_card *session, acr_status status, const char *doing);

/* Warns of bytes in `image` that may be the card's way of refusing a read. */
void acr_cli_card_warn_of_doubts(const acr_cli_card *session, const acr_image *image, bool of_secrets);

/* These show progress on a terminal, and say how far they got if they fail. */
int acr_cli_card_fetch(acr_cli_card *session, uint32_t address, uint8_t *out, size_t length);
int acr_cli_card_store(acr_cli_card *session, uint32_t address, const uint8_t *data, size_t length);

/* Opens the card and reads --at and --length, by default to its end. Free `image` in any case. */
int acr_cli_card_capture(acr_cli_card *session, acr_image *image);

/* Begins a record with the kind; and ends one with the tries left, if they are known. */
void acr_cli_card_begin_record(const acr_cli_card *session);
void acr_cli_card_end_record(const acr_cli_card *session);

void acr_cli_card_print_json(const acr_cli_card *session, const acr_image *image);

/* The parts. */
int acr_cli_card_info(acr_cli_card *session);
int acr_cli_card_read(acr_cli_card *session);
int acr_cli_card_write(acr_cli_card *session);
int acr_cli_card_dump(acr_cli_card *session);
int acr_cli_card_restore(acr_cli_card *session);
int acr_cli_card_code(acr_cli_card *session);
int acr_cli_card_protect(acr_cli_card *session);
int acr_cli_card_erase(acr_cli_card *session);
int acr_cli_card_fuse(acr_cli_card *session);
int acr_cli_card_value(acr_cli_card *session);
int acr_cli_card_ndef(acr_cli_card *session);

extern const acr_cli_option acr_cli_value_options[], acr_cli_ndef_options[];

#endif
