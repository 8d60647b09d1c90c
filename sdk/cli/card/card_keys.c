#include "sdk/cli/card/card_keys.h"

#include <string.h>

#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"
#include "sdk/support/file.h"
#include "sdk/support/text.h"

/* MIFARE Classic counts no tries, so trying its public factory key can do no harm. */
static const uint8_t factory_key[ACR_CLASSIC_KEY_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};

static int add_key(acr_cli_card *session, const uint8_t *key)
{
    acr_detail detail;
    return acr_cli_check_detail(acr_key_list_add(&session->key_list, key, &detail), &detail);
}

/* A list starts with --key, if that was given. Unused sectors still have the factory key, so that comes next. */
static int begin_list(acr_cli_card *session, bool with_factory_key)
{
    int code = session->options.code_length == ACR_CLASSIC_KEY_SIZE ? add_key(session, session->code) : ACR_EXIT_OK;
    return !code && with_factory_key ? add_key(session, factory_key) : code;
}

static int load_file(acr_cli_card *session, const char *path)
{
    uint8_t *bytes;
    size_t length;
    acr_detail detail;
    acr_status status = acr_file_load(path, ACR_MAX_TEXT_FILE, &bytes, &length, &detail);
    if (status == ACR_ERR_IO && acr_cli_may_be_secret(path) && strlen(path) >= 2 * (size_t)ACR_CLASSIC_KEY_SIZE)
        return acr_cli_fail("--keys takes the name of a file; for one key, use --key");
    if (status == ACR_OK)
        status = acr_key_list_parse(&session->key_list, acr_file_input_name(path), bytes, length, &detail);
    acr_file_unload(bytes, length);
    return acr_cli_check_detail(status, &detail);
}

int acr_cli_card_load_keys(acr_cli_card *session)
{
    int code = acr_cli_has(session->cli, "keys") ? begin_list(session, true) : ACR_EXIT_OK;
    const char *path;
    for (size_t i = 0; !code && (path = acr_cli_value_at(session->cli, "keys", i)); i++)
        code = load_file(session, path + (path[0] == '@'));
    return code;
}

static int make_list_for_both_keys(acr_cli_card *session)
{
    const acr_image *image = session->keys_from;
    if (session->options.code)
        return acr_cli_has(session->cli, "key-type") ? ACR_EXIT_OK : begin_list(session, false);
    int code = begin_list(session, true);
    if (code || !image || image->family != ACR_IMAGE_CLASSIC)
        return code;
    acr_detail detail;
    return acr_cli_check_detail(acr_key_list_add_image(&session->key_list, image, &detail), &detail);
}

int acr_cli_card_choose_keys(acr_cli_card *session)
{
    const acr_cli *cli = session->cli;
    acr_memory_options *options = &session->options;
    if (acr_image_family_of(session->kind) != ACR_IMAGE_CLASSIC) {
        if (acr_cli_has(cli, "keys"))
            return acr_cli_usage(cli, "--keys is for MIFARE Classic, not %s", acr_kind_name(session->kind));
        return ACR_EXIT_OK;
    }
    if (!options->code && !options->keys && !acr_cli_has(cli, "keys") && !session->keys_from)
        acr_cli_warn("no --key or --keys was given, so the factory key is tried");
    int code = session->tries_both_keys ? make_list_for_both_keys(session) : ACR_EXIT_OK;
    if (session->key_list.keys.count) {
        options->keys = &session->key_list.keys;
        options->code = NULL;
    } else if (!options->code) {
        options->code = memcpy(session->code, factory_key, sizeof factory_key);
    }
    options->code_length = options->code ? ACR_CLASSIC_KEY_SIZE : 0;
    return code;
}
