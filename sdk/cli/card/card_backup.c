/* `card dump` and `card restore`. */
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "sdk/cli/card/card_session.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"
#include "sdk/support/file.h"
#include "sdk/support/text.h"

/* Changes closer than this go in one write, which is checked as a whole. No card with protection bits is larger. */
enum { LONGEST_GAP = 1024 };

enum { NEVER_RESTORED = ACR_AREA_IRREVERSIBLE | ACR_AREA_READ_ONLY | ACR_AREA_SECRET };

static bool is_raw(const acr_cli *cli, const char *path)
{
    const char *ending = strrchr(path, '.');
    bool by_name = ending && (strcasecmp(ending, ".bin") == 0 || strcasecmp(ending, ".mfd") == 0);
    return by_name || acr_cli_has(cli, "raw");
}

static acr_area area_of(const acr_image *image, size_t offset)
{
    acr_area area = {0};
    acr_kind_get_area(image->kind, image->start + (uint32_t)offset, &area);
    return area;
}

static void withhold_secrets(acr_image *image)
{
    bool any = false;
    for (size_t i = 0; i < image->length; i++) {
        image->unknown[i] = area_of(image, i).flags & ACR_AREA_SECRET;
        image->bytes[i] = image->unknown[i] ? 0 : image->bytes[i];
        any |= image->unknown[i];
    }
    if (any)
        acr_cli_note("Areas that hold codes or keys are withheld; --reveal shows them as the card gives them.");
}

static void print_image(const acr_image *image, bool raw, FILE *stream)
{
    if (raw)
        fwrite(image->bytes, 1, image->length, stream);
    else
        acr_image_print(image, stream);
}

static int dump_to_output(acr_cli_card *session, acr_image *image)
{
    acr_cli *cli = session->cli;
    if (is_raw(cli, "-") && !cli->out.json && isatty(STDOUT_FILENO))
        return acr_cli_usage(cli, "raw bytes could upset the terminal; name a FILE, or leave out --raw");
    int code = acr_cli_card_capture(session, image);
    if (code)
        return code;
    acr_cli_card_warn_of_doubts(session, image, acr_cli_has(cli, "reveal"));
    if (!acr_cli_has(cli, "reveal"))
        withhold_secrets(image);
    if (cli->out.json)
        acr_cli_card_print_json(session, image);
    else
        print_image(image, is_raw(cli, "-"), cli->out.stream);
    return ACR_EXIT_OK;
}

/* The file is begun first: a path that cannot be written should not cost a long read, or a try. */
static int dump_to_file(acr_cli_card *session, const char *path, acr_image *image)
{
    acr_cli *cli = session->cli;
    acr_file file;
    acr_detail detail;
    int code = acr_cli_check_detail(acr_file_begin(path, ACR_FILE_PRIVATE, &file, &detail), &detail);
    if (!code)
        code = acr_cli_card_capture(session, image);
    if (!code) {
        acr_cli_card_warn_of_doubts(session, image, true);
        if (is_raw(cli, path) && image->start)
            acr_cli_warn("a raw file does not record --at, so 'card restore' would write it from byte 0");
        print_image(image, is_raw(cli, path), file.stream);
        code = acr_cli_check_detail(acr_file_commit(&file, &detail), &detail);
    }
    acr_file_abandon(&file);
    if (code)
        return code;
    acr_cli_card_begin_record(session);
    acr_out_text(&cli->out, "file", path);
    acr_out_integer(&cli->out, "length", (int64_t)image->length);
    acr_cli_card_end_record(session);
    return ACR_EXIT_OK;
}

int acr_cli_card_dump(acr_cli_card *session)
{
    const acr_cli *cli = session->cli;
    const char *path = acr_cli_value(cli, "output");
    if (path && cli->argument_count > 1)
        return acr_cli_usage(cli, "give FILE or --output, not both");
    path = cli->argument_count > 1 ? cli->arguments[1] : path;
    acr_image image = {0};
    int code = path && strcmp(path, "-") != 0 ? dump_to_file(session, path, &image) : dump_to_output(session, &image);
    acr_image_free(&image);
    return code;
}

static int load(const acr_cli *cli, const char *path, acr_image *image)
{
    uint8_t *bytes;
    size_t length;
    acr_detail detail;
    acr_status status = acr_file_load(path, ACR_MAX_TEXT_FILE, &bytes, &length, &detail);
    if (status == ACR_OK)
        status = acr_image_parse(acr_file_input_name(path), bytes, length, is_raw(cli, path), image, &detail);
    acr_file_unload(bytes, length);
    return acr_cli_check_detail(status, &detail);
}

/* Opens the card that the image is for. --type overrules an image's own kind, for a copy onto a related chip. */
static int open_for(acr_cli_card *session, const char *name, acr_image *image)
{
    if (session->kind == ACR_KIND_UNKNOWN)
        session->kind = image->kind;
    int code = acr_cli_card_open(session, 0, 1);
    if (code)
        return code;
    size_t size = acr_kind_size(session->kind), end = image->start + image->length;
    const char *kind = acr_kind_name(session->kind);
    if (image->kind != ACR_KIND_UNKNOWN && acr_kind_size(image->kind) != size)
        return acr_cli_fail("%s is an image of %s, not of %s", name, acr_kind_name(image->kind), kind);
    if (size && end > size)
        return acr_cli_fail("%s runs to byte %zu, but the last byte of %s is %zu", name, end - 1, kind, size - 1);
    if (image->seems_raw && end != size)
        return acr_cli_fail("%s is neither text nor of the size of %s; if it holds raw bytes, add --raw", name, kind);
    image->kind = session->kind;
    return ACR_EXIT_OK;
}

/* Makes `wanted` hold what the card should hold afterwards. Returns how many differing bytes that leaves alone. */
static size_t plan(acr_image *wanted, const uint8_t *found)
{
    size_t kept = 0;
    uint32_t warned_until = 0;
    for (size_t i = 0; i < wanted->length; i++) {
        acr_area area = area_of(wanted, i);
        if (area.flags & NEVER_RESTORED && !wanted->unknown[i] && wanted->bytes[i] != found[i]) {
            if (area.start >= warned_until)
                acr_cli_warn("bytes %u to %u (%s) differ from the file, and are left as they are", (unsigned)area.start,
                             (unsigned)(area.start + area.length - 1), area.name);
            warned_until = area.start + area.length;
            kept++;
        }
        if (area.flags & NEVER_RESTORED || wanted->unknown[i])
            wanted->bytes[i] = found[i];
    }
    return kept;
}

/* The end of the write that starts with the change at `start`. */
static size_t end_of_write(const acr_image *wanted, const uint8_t *found, size_t start)
{
    size_t end = start + 1;
    for (size_t i = end; i < wanted->length && i - end < LONGEST_GAP && !(area_of(wanted, i).flags & NEVER_RESTORED);
         i++)
        if (wanted->bytes[i] != found[i])
            end = i + 1;
    return end;
}

static int write_changes(acr_cli_card *session, const acr_image *wanted, const uint8_t *found, size_t *changed)
{
    for (size_t start = 0; start < wanted->length; start++) {
        if (wanted->bytes[start] == found[start])
            continue;
        size_t end = end_of_write(wanted, found, start);
        int code = acr_cli_card_store(session, wanted->start + (uint32_t)start, wanted->bytes + start, end - start);
        if (code && *changed)
            acr_cli_note("The card is restored up to byte %zu. Run this again to finish.", wanted->start + start - 1);
        if (code)
            return code;
        for (; start < end; start++)
            *changed += wanted->bytes[start] != found[start];
        start--;
    }
    return ACR_EXIT_OK;
}

static int restore(acr_cli_card *session, acr_image *wanted, uint8_t *found)
{
    int code = acr_cli_card_fetch(session, wanted->start, found, wanted->length);
    if (code)
        return code;
    if (acr_kind_slot(session->kind) == ACR_SLOT_CONTACT) { /* the code stays presented; each sending risks a try */
        session->options.code = NULL;
        session->options.code_length = 0;
    }
    size_t changed = 0, kept = plan(wanted, found);
    code = write_changes(session, wanted, found, &changed);
    if (code)
        return code;
    acr_cli_card_begin_record(session);
    acr_out_integer(&session->cli->out, "length", (int64_t)wanted->length);
    acr_out_integer(&session->cli->out, "changed", (int64_t)changed);
    acr_out_integer(&session->cli->out, "left_different", (int64_t)kept);
    acr_cli_card_end_record(session);
    return ACR_EXIT_OK;
}

int acr_cli_card_restore(acr_cli_card *session)
{
    const acr_cli *cli = session->cli;
    acr_image wanted = {0}, found = {0};
    int code = load(cli, cli->arguments[1], &wanted);
    if (!code)
        code = open_for(session, acr_file_input_name(cli->arguments[1]), &wanted);
    if (!code)
        code = acr_cli_check(cli, acr_image_make(wanted.kind, wanted.start, wanted.length, &found), "read the card");
    if (!code)
        code = restore(session, &wanted, found.bytes);
    acr_image_free(&wanted);
    acr_image_free(&found);
    return code;
}
