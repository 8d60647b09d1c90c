#include "sdk/cli/card/backup/card_dump.h"

#include "sdk/cli/card/backup/card_files.h"
#include "sdk/cli/card/card_errors.h"
#include "sdk/cli/card/card_range.h"
#include "sdk/cli/card/card_session.h"
#include "sdk/cli/card/card_transfer.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"

/* The output is the argument at `index`, or --output. With neither, `path` is NULL. */
static int find_output(const acr_cli *cli, size_t index, const char **path)
{
    *path = acr_cli_value(cli, "output");
    if (cli->argument_count <= index)
        return ACR_EXIT_OK;
    if (*path)
        return acr_cli_usage(cli, "give FILE or --output, not both");
    *path = cli->arguments[index];
    return ACR_EXIT_OK;
}

static int dump(acr_cli_card *session, acr_cli_image_output *output, acr_image *image)
{
    acr_detail detail;
    session->tries_both_keys = true;
    int code = acr_cli_card_open_range(session, image);
    if (!code && !output->may_be_own_image)
        code = acr_cli_check_detail(acr_dump_check_kind(output->format, session->kind, &detail), &detail);
    if (!code)
        code = acr_cli_card_salvage(session, image);
    if (code)
        return code;
    if (session->is_partly_readable && !acr_cli_has(session->cli, "type"))
        acr_cli_warn("only the first %u pages can be read, so %s is a guess and the tag may be larger; --type names it",
                     (unsigned)session->readable_pages, acr_kind_name(session->kind));
    bool shows_secrets = output->path || acr_cli_has(session->cli, "reveal");
    acr_cli_card_warn_of_doubts(session, image, shows_secrets && acr_kind_slot(session->kind) == ACR_SLOT_CONTACT);
    return acr_cli_card_finish_output(session, output, image);
}

int acr_cli_card_dump(acr_cli_card *session)
{
    const char *path;
    acr_cli_image_output output = {0};
    acr_image image = {0};
    int code = find_output(session->cli, 1, &path);
    if (!code)
        code = acr_cli_card_begin_output(session->cli, path, &output);
    if (!code)
        code = dump(session, &output, &image);
    acr_cli_card_abandon_output(&output);
    acr_image_free(&image);
    return code;
}

/* --type names the kind of a file that does not show it. */
static int settle_kind(acr_cli_card *session, const char *name, acr_image *image)
{
    if (session->kind == ACR_KIND_UNKNOWN) {
        session->kind = image->kind;
        return ACR_EXIT_OK;
    }
    size_t size = acr_kind_size(session->kind), end = image->start + image->length;
    const char *kind = acr_kind_name(session->kind);
    if (image->kind != ACR_KIND_UNKNOWN && image->kind != session->kind)
        return acr_cli_fail("%s is an image of %s, not of %s", name, acr_kind_name(image->kind), kind);
    if (size && (end > size || (image->kind == ACR_KIND_UNKNOWN && !image->start && end != size)))
        return acr_cli_fail("%s ends at byte %zu, but the last byte of %s is %zu", name, end - 1, kind, size - 1);
    image->kind = session->kind;
    image->family = acr_image_family_of(session->kind);
    return ACR_EXIT_OK;
}

static int convert(acr_cli_card *session, const char *path, acr_cli_image_output *output, acr_image *image)
{
    acr_cli *cli = session->cli;
    const char *name = acr_file_input_name(cli->arguments[1]);
    int code = acr_cli_card_load_image(cli, cli->arguments[1], image);
    if (!code)
        code = settle_kind(session, name, image);
    if (!code)
        code = acr_cli_card_begin_output(cli, path, output);
    if (code)
        return code;
    if (image->kind == ACR_KIND_UNKNOWN && !output->path && !acr_cli_has(cli, "reveal"))
        return acr_cli_fail("%s does not show its kind of card, and so where its secrets are; give --type", name);
    return acr_cli_card_finish_output(session, output, image);
}

int acr_cli_card_convert(acr_cli_card *session)
{
    const char *path;
    acr_cli_image_output output = {0};
    acr_image image = {0};
    int code = find_output(session->cli, 2, &path);
    if (!code)
        code = convert(session, path, &output, &image);
    acr_cli_card_abandon_output(&output);
    acr_image_free(&image);
    return code;
}
