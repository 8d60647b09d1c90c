#include "sdk/cli/desfire/layout.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/desfire/codes.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"

enum { USUAL_FLAGS = 0x0F };

/* In the order of the choices of --cipher. */
static const acr_desfire_key_type ciphers[] = {ACR_DESFIRE_2K3DES, ACR_DESFIRE_3K3DES, ACR_DESFIRE_AES};
enum { DEFAULT_CIPHER = 2 };

static int conclude(const acr_cli_desfire *session, acr_status status, const char *doing, const char *done)
{
    int code = acr_cli_desfire_check(session, status, doing);
    if (code)
        return code;
    acr_cli_desfire_begin_record(session);
    acr_out_text(&session->cli->out, "result", done);
    acr_out_end(&session->cli->out);
    return ACR_EXIT_OK;
}

int acr_cli_desfire_create_application(acr_cli_desfire *session)
{
    const acr_cli *cli = session->cli;
    uint32_t count = 1, flags = USUAL_FLAGS;
    if (acr_cli_number(cli, "key-count", 0, ACR_DESFIRE_MAX_KEYS, &count) ||
        acr_cli_number(cli, "key-settings", 0, UINT8_MAX, &flags))
        return ACR_EXIT_USAGE;
    acr_desfire_key_settings keys = {.type = ciphers[acr_cli_choice(cli, "cipher", DEFAULT_CIPHER)],
                                     .count = (uint8_t)count,
                                     .flags = (uint8_t)flags};
    int code = acr_cli_desfire_open(session, 0);
    if (code)
        return code;
    return conclude(session, acr_desfire_create_application(session->card, session->aid, &keys),
                    "create the application", "created");
}

static int parse_signed(const acr_cli *cli, const char *name, int32_t *value)
{
    const char *word = acr_cli_value(cli, name);
    if (!word)
        return ACR_EXIT_OK;
    bool negative = word[0] == '-';
    char what[48];
    snprintf(what, sizeof what, "--%s, without its sign,", name);
    uint32_t size = 0;
    int code = acr_cli_parse_number(cli, what, word + negative, 0, INT32_MAX + (uint32_t)negative, &size);
    *value = (int32_t)(negative ? -(int64_t)size : (int64_t)size);
    return code;
}

/* A right's number is its place among the choices. */
static int parse_rights(const acr_cli *cli, acr_desfire_file *file)
{
    uint8_t *rights[] = {&file->read_key, &file->write_key, &file->read_write_key, &file->change_key};
    const char *rest = acr_cli_value(cli, "rights");
    for (size_t i = 0; rest && i < ACR_COUNT(rights); i++) {
        char word[8];
        size_t length = strcspn(rest, ",");
        snprintf(word, sizeof word, "%.*s", (int)acr_min_size(length, sizeof word - 1), rest);
        int right = acr_cli_find_choice("0|1|2|3|4|5|6|7|8|9|10|11|12|13|free|never", word);
        bool is_last = i + 1 == ACR_COUNT(rights);
        if (right < 0 || is_last != !rest[length])
            return acr_cli_usage(cli, "--rights is four of 0 to 13, free and never, with commas: such as free,1,1,0");
        *rights[i] = (uint8_t)right;
        rest += length + !is_last;
    }
    return ACR_EXIT_OK;
}

static int parse_file(const acr_cli *cli, acr_desfire_file *file)
{
    if (acr_cli_has(cli, "size") == acr_cli_has(cli, "value"))
        return acr_cli_usage(cli, "desfire create-file needs either --size or --value");
    if (acr_cli_exclude(cli, "value", "backup") || acr_cli_exclude(cli, "size", "min") ||
        acr_cli_exclude(cli, "size", "max") || acr_cli_number(cli, "size", 1, ACR_DF_LARGEST_NUMBER, &file->size) ||
        parse_signed(cli, "value", &file->first_value) || parse_signed(cli, "min", &file->lower_limit) ||
        parse_signed(cli, "max", &file->upper_limit) || parse_rights(cli, file))
        return ACR_EXIT_USAGE;
    if (file->first_value < file->lower_limit || file->first_value > file->upper_limit)
        return acr_cli_usage(cli, "--value must lie between --min and --max");
    if (acr_cli_has(cli, "value"))
        file->type = ACR_DESFIRE_VALUE_FILE;
    else if (acr_cli_has(cli, "backup"))
        file->type = ACR_DESFIRE_BACKUP_FILE;
    return ACR_EXIT_OK;
}

int acr_cli_desfire_create_file(acr_cli_desfire *session)
{
    acr_desfire_file file = {.mode = session->mode ? session->mode : ACR_DESFIRE_ENCIPHERED, .upper_limit = INT32_MAX};
    int code = parse_file(session->cli, &file);
    if (!code)
        code = acr_cli_desfire_open(session, session->aid);
    if (code)
        return code;
    return conclude(session, acr_desfire_create_file(session->card, (uint8_t)session->file, &file), "create the file",
                    "created");
}

/* A key of 16 bytes was parsed as AES. It is two-key TDES instead if that is the cipher that is meant. */
static bool suit(acr_desfire_key *key, acr_desfire_key_type cipher)
{
    if (cipher <= ACR_DESFIRE_2K3DES && key->type == ACR_DESFIRE_AES)
        key->type = ACR_DESFIRE_2K3DES;
    return key->type == cipher || (key->type <= ACR_DESFIRE_2K3DES && cipher <= ACR_DESFIRE_2K3DES);
}

static int parse_key_change(acr_cli_desfire *session, uint32_t *number)
{
    const acr_cli *cli = session->cli;
    uint32_t version = 0;
    if (acr_cli_number(cli, "change", 0, ACR_DESFIRE_MAX_KEYS - 1, number) ||
        acr_cli_number(cli, "key-version", 0, UINT8_MAX, &version))
        return ACR_EXIT_USAGE;
    if ((*number != session->key_number) != acr_cli_has(cli, "old-key"))
        return acr_cli_usage(cli, "give --old-key when, and only when, --change names another key than --key-number");
    if (session->aid && acr_cli_has(cli, "cipher"))
        return acr_cli_usage(cli, "an application's cipher is fixed; --cipher is for the card's master key");
    session->new_key.version = (uint8_t)version;
    int code = acr_cli_desfire_parse_key(cli, "new-key", &session->new_key);
    return code ? code : acr_cli_desfire_parse_key(cli, "old-key", &session->old_key);
}

int acr_cli_desfire_change_key(acr_cli_desfire *session)
{
    uint32_t number = session->key_number;
    int code = parse_key_change(session, &number), chosen = acr_cli_choice(session->cli, "cipher", -1);
    if (!code)
        code = acr_cli_desfire_open(session, session->aid);
    if (code)
        return code;
    acr_desfire_key_type cipher = chosen < 0 ? session->key.type : ciphers[chosen];
    if (!suit(&session->new_key, cipher) || (number != session->key_number && !suit(&session->old_key, cipher)))
        return acr_cli_fail("a key has the wrong length for the cipher: des takes 8 or 16 bytes, 3k3des 24 and aes 16");
    acr_status status =
        acr_desfire_change_key_irreversibly(session->card, (uint8_t)number, &session->new_key, &session->old_key);
    if (status == ACR_ERR_OUTCOME_UNKNOWN)
        return acr_cli_fail("the card's answer was lost, so the key may or may not have changed; keep both keys, and "
                            "try each with 'acrkit desfire info'");
    if (status == ACR_ERR_CARD && acr_card_sw(session->card) == ACR_DF_INTEGRITY_ERROR && number != session->key_number)
        return acr_cli_fail("cannot change the key: --old-key is not key %u", (unsigned)number);
    return conclude(session, status, "change the key", "key changed");
}

int acr_cli_desfire_delete_application(acr_cli_desfire *session)
{
    int code = acr_cli_desfire_open(session, 0);
    if (code)
        return code;
    return conclude(session, acr_desfire_delete_application_irreversibly(session->card, session->aid),
                    "delete the application", "deleted");
}

int acr_cli_desfire_delete_file(acr_cli_desfire *session)
{
    int code = acr_cli_desfire_open(session, session->aid);
    if (code)
        return code;
    return conclude(session, acr_desfire_delete_file_irreversibly(session->card, (uint8_t)session->file),
                    "delete the file", "deleted");
}

int acr_cli_desfire_format(acr_cli_desfire *session)
{
    int code = acr_cli_desfire_open(session, 0);
    if (code)
        return code;
    return conclude(session, acr_desfire_format_irreversibly(session->card), "format the card", "formatted");
}
