/* `card read` and `card write`. */
#include "sdk/cli/card/card_session.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"

int acr_cli_card_capture(acr_cli_card *session, acr_image *image)
{
    *image = (acr_image){0};
    const acr_cli *cli = session->cli;
    uint32_t address = 0, length = 0;
    if (acr_cli_number(cli, "at", 0, ACR_MAX_IMAGE - 1, &address) ||
        acr_cli_number(cli, "length", 1, ACR_MAX_IMAGE, &length))
        return ACR_EXIT_USAGE;
    int code = acr_cli_card_open(session, address, length ? length : 1);
    if (code)
        return code;
    if (!length && !acr_kind_size(session->kind))
        return acr_cli_usage(cli, "%s has no fixed size; give --length", acr_kind_name(session->kind));
    length = length ? length : acr_kind_size(session->kind) - address;
    code = acr_cli_check(cli, acr_image_make(session->kind, address, length, image), "read the card");
    return code ? code : acr_cli_card_fetch(session, address, image->bytes, length);
}

void acr_cli_card_print_json(const acr_cli_card *session, const acr_image *image)
{
    acr_cli_card_begin_record(session);
    acr_out_integer(&session->cli->out, "at", image->start);
    acr_out_hex(&session->cli->out, "data", image->bytes, image->length);
    acr_cli_card_end_record(session);
}

int acr_cli_card_read(acr_cli_card *session)
{
    acr_image image;
    int code = acr_cli_card_capture(session, &image);
    if (!code)
        acr_cli_card_warn_of_doubts(session, &image, true);
    if (!code && session->cli->out.json)
        acr_cli_card_print_json(session, &image);
    else if (!code)
        acr_image_print_rows(&image, session->cli->out.stream);
    acr_image_free(&image);
    return code;
}

static bool reaches_unreadable_key(acr_kind kind, uint32_t last)
{
    acr_area area;
    return kind == ACR_KIND_ULTRALIGHT_C && acr_kind_get_area(kind, last, &area) == ACR_OK &&
           area.flags & ACR_AREA_SECRET;
}

static int write_data(acr_cli_card *session, uint8_t *data)
{
    acr_cli *cli = session->cli;
    uint32_t address = 0;
    size_t length = 0;
    int code = acr_cli_number(cli, "at", 0, ACR_MAX_IMAGE - 1, &address);
    if (!code)
        code = acr_cli_hex(cli, "data", 1, ACR_MAX_IMAGE, data, &length);
    if (!code)
        code = acr_cli_card_open(session, address, length);
    if (!code)
        code = acr_cli_card_store(session, address, data, length);
    if (code)
        return code;
    acr_cli_card_begin_record(session);
    acr_out_integer(&cli->out, "at", address);
    acr_out_integer(&cli->out, "written", (int64_t)length);
    if (reaches_unreadable_key(session->kind, address + (uint32_t)length - 1))
        acr_cli_warn("the tag took its key, which cannot be read back to verify it");
    else
        acr_out_say(&cli->out, ", and verified");
    acr_cli_card_end_record(session);
    return ACR_EXIT_OK;
}

int acr_cli_card_write(acr_cli_card *session)
{
    acr_image room;
    int code = acr_cli_check(session->cli, acr_image_make(session->kind, 0, ACR_MAX_IMAGE, &room), "write the card");
    if (!code)
        code = write_data(session, room.bytes);
    acr_image_free(&room);
    return code;
}
