/* acrkit card: its options, and the choice among the actions in sdk/cli/card. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/card/backup/card_dump.h"
#include "sdk/cli/card/backup/card_restore.h"
#include "sdk/cli/card/card_info.h"
#include "sdk/cli/card/card_ndef.h"
#include "sdk/cli/card/card_range.h"
#include "sdk/cli/card/card_security.h"
#include "sdk/cli/card/card_session.h"
#include "sdk/cli/card/card_value.h"
#include "sdk/cli/card/ndef_options.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/formats/dump_file.h"
#include "sdk/cli/session/settings.h"

static const acr_cli_option options[] = {
    {.name = "type",
     .value = "KIND",
     .help = "The kind of card, from the list above; by default it is taken from the ATR"},
    {.name = "at", .value = "BYTE", .help = "The first address, in decimal or as 0x20"},
    {.name = "length", .value = "N", .help = "The number of bytes"},
    {.name = "data", .value = "HEX", .help = "The bytes to write; also @FILE"},
    {.name = "code",
     .value = "CODE",
     .help = "The card's code or password. Best given as @FILE or env:NAME, like every code and key here"},
    {.name = "key", .value = "KEY", .help = "The MIFARE Classic key; by default the factory key"},
    {.name = "key-type", .value = "a|b", .help = "Which key of the sector that is; default a"},
    {.name = "keys",
     .value = "FILE",
     .repeats = true,
     .help = "MIFARE Classic: try these keys on each sector, as A and B. A list, Proxmark's key file, or a dump"},
    {.name = "password",
     .value = "WHICH",
     .help = "AT88SC153 and AT88SC1608: which password --code is, such as write0 or read1; default secure"},
    {.name = "page-size", .value = "8|16|32|64|128", .help = "I2C: the bytes in a page; by default the usual number"},
    {.name = "service", .value = "CODE", .help = "FeliCa: the service; default 0x000B to read and 0x0009 to write"},
    {.name = "irreversible",
     .help = "Allow what cannot be undone: ATR bytes, locks, fuses, OTP pages, sector trailers"},
    {.name = "last-try", .help = "Present the code even if a wrong one would lock the card for good"},
    {.name = "ignore-atr", .help = "Go on even if the ATR is that of another family than --type"},
    {.name = "output", .letter = 'o', .value = "FILE", .help = "dump, convert: the file to write"},
    {.name = "as", .value = ACR_DUMP_FORMAT_NAMES, .help = "dump, convert: the format to write, whatever the ending"},
    {.name = "force",
     .help = "restore: write a file of another kind or size, or a card that the keys open only in part"},
    {.name = "raw",
     .help = "dump, restore, convert: the FILE holds bare bytes. Implied by the endings .bin and .mfd. ndef: show the "
             "message's bytes"},
    {.name = "reveal", .help = "Show codes and keys on standard output too; info: show a bank card's whole number"},
    {.name = "new-code", .value = "CODE", .help = "code: change the code to this"},
    {.name = "zone", .value = "N", .help = "erase: the application zone; default 1"},
    {.name = "erase-key", .value = "KEY", .help = "erase: the zone's erase key, or the SLE4404's memory code"},
    {.name = "fuse",
     .value = "fab|cma|per|manufacturer|counter|issuer",
     .help = "fuse: the first three are for the AT88SC153 and AT88SC1608, the rest for the AT88SC101, 102 and 1003"},
    {0}};

typedef struct verb {
    const char *name;
    int (*run)(acr_cli_card *session);
    const char *needs[2];
    const char *takes; /* the other options that it takes, each between spaces */
    size_t min_files, max_files;
    const acr_cli_option *own; /* a table that is all its own, if it has one */
} verb;

#define ACCESS " type code key keys key-type password service last-try ignore-atr "

static const verb verbs[] = {
    {.name = "info", .run = acr_cli_card_info, .takes = " type password ignore-atr reveal "},
    {.name = "read",
     .run = acr_cli_card_read,
     .needs = {"at", "length"},
     .takes = ACCESS "at length reveal page-size "},
    {.name = "write",
     .run = acr_cli_card_write,
     .needs = {"at", "data"},
     .takes = ACCESS "at data irreversible page-size "},
    {.name = "dump", .run = acr_cli_card_dump, .takes = ACCESS "at length output as raw reveal ", .max_files = 1},
    {.name = "restore",
     .run = acr_cli_card_restore,
     .takes = ACCESS "raw force irreversible page-size ",
     .min_files = 1,
     .max_files = 1},
    {.name = "convert",
     .run = acr_cli_card_convert,
     .takes = " type output as raw reveal ",
     .min_files = 1,
     .max_files = 2},
    {.name = "code", .run = acr_cli_card_code, .needs = {"code"}, .takes = ACCESS "new-code "},
    {.name = "protect",
     .run = acr_cli_card_protect,
     .needs = {"at", "length"},
     .takes = ACCESS "at length irreversible "},
    {.name = "erase",
     .run = acr_cli_card_erase,
     .needs = {"code", "erase-key"},
     .takes = ACCESS "zone erase-key irreversible "},
    {.name = "fuse", .run = acr_cli_card_fuse, .needs = {"code", "fuse"}, .takes = ACCESS "fuse irreversible "},
    {.name = "value",
     .run = acr_cli_card_value,
     .needs = {"block"},
     .takes = " type key keys key-type ignore-atr ",
     .own = acr_cli_value_options},
    {.name = "ndef",
     .run = acr_cli_card_ndef,
     .takes = " type irreversible raw key keys ",
     .own = acr_cli_ndef_options},
};

/* An option that would be ignored is refused: `read --data` was probably meant to be a write. */
static int refuse_others(const acr_cli *cli, const verb *chosen, const acr_cli_option *table)
{
    if (table == chosen->own)
        return ACR_EXIT_OK;
    for (; table->name; table++) {
        char spaced[32];
        snprintf(spaced, sizeof spaced, " %s ", table->name);
        if (acr_cli_has(cli, table->name) && !strstr(chosen->takes, spaced))
            return acr_cli_usage(cli, "card %s does not take --%s", chosen->name, table->name);
    }
    return ACR_EXIT_OK;
}

static int check_usage(const acr_cli *cli, const verb *chosen)
{
    for (size_t i = 0; i < ACR_COUNT(chosen->needs) && chosen->needs[i]; i++)
        if (!acr_cli_has(cli, chosen->needs[i]))
            return acr_cli_usage(cli, "card %s needs --%s", chosen->name, chosen->needs[i]);
    if (cli->argument_count - 1 < chosen->min_files)
        return acr_cli_usage(cli, "card %s needs a FILE", chosen->name);
    if (cli->argument_count - 1 > chosen->max_files)
        return acr_cli_usage(cli, "card %s has too many arguments; put quotes around hex with spaces", chosen->name);
    bool refused = refuse_others(cli, chosen, options) || refuse_others(cli, chosen, acr_cli_value_options) ||
                   refuse_others(cli, chosen, acr_cli_ndef_options);
    return refused ? ACR_EXIT_USAGE : ACR_EXIT_OK;
}

static int run_verb(acr_cli *cli, const verb *chosen)
{
    acr_cli_card session = {0};
    int code = check_usage(cli, chosen);
    if (!code)
        code = acr_cli_card_parse(cli, &session);
    if (!code)
        code = chosen->run(&session);
    acr_cli_card_forget(&session);
    return code;
}

static int run(acr_cli *cli)
{
    for (size_t i = 0; i < ACR_COUNT(verbs); i++)
        if (strcmp(cli->arguments[0], verbs[i].name) == 0)
            return run_verb(cli, &verbs[i]);
    return acr_cli_usage(cli, "card must be followed by one of %s", cli->command->words);
}

const acr_cli_command acr_cli_command_card = {
    .name = "card",
    .summary = "Read, write, back up and protect memory cards and tags",
    .usage = "info [--type KIND] [--reveal]\n"
             "read [--type KIND] --at BYTE --length N [--code C|--key K]\n"
             "write [--type KIND] --at BYTE --data HEX [--code C|--key K]\n"
             "dump [--type KIND] [--code C|--key K|--keys FILE] [FILE]\n"
             "restore [--type KIND] [--code C|--key K|--keys FILE] FILE\n"
             "convert FILE [OUT]\n"
             "code --code C [--new-code C]\n"
             "protect --at BYTE --length N [--code C] --irreversible\n"
             "erase [--zone N] --code C --erase-key K\n"
             "fuse --fuse NAME --code C --irreversible\n"
             "value --block N --key K [--set V|--add N|--subtract N|--copy-to N]\n"
             "ndef [--text TEXT]... [--uri URI]... [--erase] [--format --irreversible]\n"
             "ndef [--poster URI --title TEXT] [--vcard FILE] [--android-app PACKAGE]",
    .description =
        "Writes are checked first and read back after. A code is presented once, and never on the last try without "
        "--last-try.\n"
        "dump keeps what can be read, and marks the rest. It writes the format that the ending names: .mfd, .bin, "
        ".eml, .json, .mct or .nfc, and otherwise acrkit's own. convert turns one format into another.\n"
        "restore takes any of those or a hex dump, if it is of this kind and size of card. It writes only what "
        "differs. It leaves alone what was not read, and without --irreversible all locks, settings and keys.\n"
        "value is for MIFARE Classic value blocks, and ndef for the message on an NFC tag.\n"
        "Kinds of card:\n"
        "  at24c01 at24c02 at24c04 at24c08 at24c16 at24c32 at24c64 at24c128 at24c256\n"
        "  at24c512 at24c1024 at88sc153 at88sc1608 at88sc101 at88sc102 at88sc1003\n"
        "  sle4418 sle4428 sle5518 sle5528 sle4432 sle4442 sle5532 sle5542 sle4404\n"
        "  sle4406 sle4436 sle5536 sle6636 classicmini classic1k classic4k ultralight\n"
        "  ultralightc ultralight-ev1-48 ultralight-ev1-128 ntag213 ntag215 ntag216\n"
        "  felica",
    .words = "info|read|write|dump|restore|convert|code|protect|erase|fuse|value|ndef",
    .min_arguments = 1,
    .max_arguments = ACR_CLI_ANY_NUMBER,
    .options = {options, acr_cli_value_options, acr_cli_ndef_options, acr_cli_slot_options, acr_cli_link_options},
    .run = run,
};
