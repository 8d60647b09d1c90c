/* The `desfire` command: its options, and which verb takes which. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/desfire/contents.h"
#include "sdk/cli/desfire/layout.h"
#include "sdk/cli/session/settings.h"

static const acr_cli_option options[] = {
    {.name = "app", .value = "AID", .help = "The application, as six hex digits"},
    {.name = "file", .value = "N", .help = "The file, 0 to 31"},
    {.name = "key",
     .value = "KEY",
     .help = "Authenticate with this key of 8, 16 or 24 bytes. Best given as @FILE or env:NAME, like every key here"},
    {.name = "key-number", .value = "N", .help = "Which key that is; default 0, the master key"},
    {.name = "legacy", .help = "Authenticate as with the first DESFire, in place of ISO authentication"},
    {.name = "mode",
     .value = "plain|maced|enciphered",
     .help = "How the file's data travels. By default the card is asked, and a new file is enciphered"},
    {.name = "at", .value = "BYTE", .help = "The first byte in the file; default 0"},
    {.name = "length", .value = "N", .help = "The number of bytes; by default the rest of the file"},
    {.name = "data", .value = "HEX", .help = "The bytes to write; also @FILE"},
    {.name = "add", .value = "AMOUNT", .help = "Credit the value. This is never sent twice"},
    {.name = "subtract", .value = "AMOUNT", .help = "Debit the value. This is never sent twice"},
    {.name = "cipher",
     .value = "des|3k3des|aes",
     .help = "That of a new application, default aes; or a new one for the card's master key"},
    {.name = "key-count", .value = "N", .help = "create-app: how many keys, 0 to 14; default 1. They start as zeros"},
    {.name = "key-settings", .value = "BYTE", .help = "create-app: the key settings; default 0x0F"},
    {.name = "size", .value = "N", .help = "create-file: make a data file of this many bytes"},
    {.name = "backup", .help = "create-file: a write to the data file takes effect whole or not at all"},
    {.name = "value", .value = "N", .help = "create-file: make a value file that starts with this value"},
    {.name = "min", .value = "N", .help = "create-file: the lowest value; default 0"},
    {.name = "max", .value = "N", .help = "create-file: the highest value; default 2147483647"},
    {.name = "rights",
     .value = "R,W,RW,C",
     .help = "create-file: who may read, write, do both, and change these rights. Each is a key number, free or "
             "never; default 0,0,0,0"},
    {.name = "new-key", .value = "KEY", .help = "change-key: the new key"},
    {.name = "change", .value = "N", .help = "change-key: the key to replace; by default --key-number"},
    {.name = "old-key", .value = "KEY", .help = "change-key: the present value of that key, if it is not --key"},
    {.name = "key-version", .value = "N", .help = "change-key: the version to store with an AES key; default 0"},
    {.name = "irreversible", .help = "Allow changing a key, deleting and formatting"},
    {0}};

typedef struct verb {
    const char *name;
    int (*run)(acr_cli_desfire *session);
    const char *needs[3];
    const char *takes; /* its other options beside those of the key, each between spaces */
    bool irreversible;
} verb;

static const verb verbs[] = {
    {.name = "info", .run = acr_cli_desfire_info, .takes = " app "},
    {.name = "read", .run = acr_cli_desfire_read, .needs = {"app", "file"}, .takes = " mode at length "},
    {.name = "write", .run = acr_cli_desfire_write, .needs = {"app", "file", "data"}, .takes = " mode at "},
    {.name = "value", .run = acr_cli_desfire_value, .needs = {"app", "file"}, .takes = " mode add subtract "},
    {.name = "create-app",
     .run = acr_cli_desfire_create_application,
     .needs = {"app"},
     .takes = " cipher key-count key-settings "},
    {.name = "create-file",
     .run = acr_cli_desfire_create_file,
     .needs = {"app", "file"},
     .takes = " mode size backup value min max rights "},
    {.name = "change-key",
     .run = acr_cli_desfire_change_key,
     .needs = {"key", "new-key"},
     .takes = " app change old-key cipher key-version ",
     .irreversible = true},
    {.name = "delete-file", .run = acr_cli_desfire_delete_file, .needs = {"app", "file"}, .irreversible = true},
    {.name = "delete-app", .run = acr_cli_desfire_delete_application, .needs = {"app", "key"}, .irreversible = true},
    {.name = "format", .run = acr_cli_desfire_format, .needs = {"key"}, .irreversible = true},
};

static bool needs(const verb *chosen, const char *option)
{
    for (size_t i = 0; i < ACR_COUNT(chosen->needs) && chosen->needs[i]; i++)
        if (strcmp(chosen->needs[i], option) == 0)
            return true;
    return false;
}

static bool takes(const verb *chosen, const char *option)
{
    char spaced[32];
    snprintf(spaced, sizeof spaced, " %s ", option);
    return needs(chosen, option) || strstr(" key key-number legacy ", spaced) ||
           (chosen->takes && strstr(chosen->takes, spaced)) ||
           (chosen->irreversible && strcmp(option, "irreversible") == 0);
}

/* An option that would be ignored is refused: `delete-app --file` was probably meant to delete much less. */
static int check_usage(const acr_cli *cli, const verb *chosen)
{
    for (const acr_cli_option *option = options; option->name; option++) {
        if (!acr_cli_has(cli, option->name) && needs(chosen, option->name))
            return acr_cli_usage(cli, "desfire %s needs --%s", chosen->name, option->name);
        if (acr_cli_has(cli, option->name) && !takes(chosen, option->name))
            return acr_cli_usage(cli, "desfire %s does not take --%s", chosen->name, option->name);
    }
    if (chosen->irreversible && !acr_cli_has(cli, "irreversible"))
        return acr_cli_fail("desfire %s cannot be undone, so nothing was sent; --irreversible allows it", chosen->name);
    return ACR_EXIT_OK;
}

static int run_verb(acr_cli *cli, const verb *chosen)
{
    acr_cli_desfire session;
    int code = check_usage(cli, chosen);
    if (!code)
        code = acr_cli_desfire_parse(cli, &session);
    if (!code && needs(chosen, "app") && !session.aid)
        code = acr_cli_usage(cli, "desfire %s needs an application, and 000000 is the card itself", chosen->name);
    if (!code)
        code = chosen->run(&session);
    acr_wipe(&session, sizeof session);
    return code;
}

static int run(acr_cli *cli)
{
    for (size_t i = 0; i < ACR_COUNT(verbs); i++)
        if (strcmp(cli->arguments[0], verbs[i].name) == 0)
            return run_verb(cli, &verbs[i]);
    return acr_cli_usage(cli, "desfire must be followed by one of %s", cli->command->words);
}

const acr_cli_command acr_cli_command_desfire = {
    .name = "desfire",
    .summary = "Use the applications, keys and files of a MIFARE DESFire",
    .usage = "info [--app AID] [--key K]\n"
             "read --app AID --file N [--at BYTE] [--length N] [--key K]\n"
             "write --app AID --file N [--at BYTE] --data HEX [--key K]\n"
             "value --app AID --file N [--add N|--subtract N] [--key K]\n"
             "create-app --app AID [--cipher C] [--key-count N] [--key K]\n"
             "create-file --app AID --file N --size N|--value N [--key K]\n"
             "change-key [--app AID] --key K --new-key K --irreversible\n"
             "delete-file --app AID --file N [--key K] --irreversible\n"
             "delete-app --app AID --key K --irreversible\n"
             "format --key K --irreversible",
    .description = "--key is a key of the application. For create-app, delete-app and format, and without --app, it is "
                   "the card's master key, which on a new card is 0000000000000000.\n"
                   "write and value commit their change.\n"
                   " acrkit --reader sim:acr35,card=desfire desfire read --app 000001 --file 1",
    .words = "info|read|write|value|create-app|create-file|change-key|delete-file|delete-app|format",
    .min_arguments = 1,
    .max_arguments = 1,
    .options = {options, acr_cli_slot_options, acr_cli_link_options},
    .run = run,
};
