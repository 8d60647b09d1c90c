/* acrkit escape: send a raw command to a contact reader itself. */
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/connect.h"
#include "sdk/cli/session/failure.h"

enum { LONGEST_ESCAPE = 1024 };

static int check(const acr_cli *cli, acr_status status)
{
    if (status == ACR_ERR_UNSUPPORTED)
        return acr_cli_fail("the reader does not know this escape%s", acr_cli_escape_hint(cli));
    return acr_cli_check(cli, status, "send the escape");
}

static int run(acr_cli *cli)
{
    uint8_t command[LONGEST_ESCAPE], response[LONGEST_ESCAPE];
    size_t command_length = 0, length = 0;
    acr_card *card = NULL;
    int code = acr_cli_parse_hex(cli, "the escape", cli->arguments[0], 1, sizeof command, command, &command_length);
    if (!code)
        code = acr_cli_open_slot(cli, ACR_SLOT_CONTACT, &card);
    if (!code)
        code = check(cli, acr_card_escape(card, command, command_length, response, sizeof response, &length));
    if (!code) {
        acr_out_begin(&cli->out, ACR_OUT_BLOCK);
        acr_out_hex(&cli->out, "response", response, length);
        acr_out_end(&cli->out);
    }
    acr_wipe(command, sizeof command);
    acr_wipe(response, sizeof response);
    return code;
}

const acr_cli_command acr_cli_command_escape = {
    .name = "escape",
    .summary = "Send a raw command to a contact reader itself",
    .usage = "HEX",
    .description = "Sends up to 1024 bytes as a CCID Escape, which needs no card. They may also be given as @FILE or "
                   "env:NAME.\n"
                   " acrkit --reader sim:acr40t escape E000001900",
    .min_arguments = 1,
    .max_arguments = 1,
    .options = {acr_cli_link_options},
    .run = run,
};
