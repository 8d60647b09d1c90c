/* `acrkit swipe`: waits for swipes, and shows each. */
#include <unistd.h>

#include "sdk/base/system.h"
#include "sdk/cli/console/interrupt.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/explain/swipes.h"
#include "sdk/cli/session/connect.h"
#include "sdk/cli/session/failure.h"
#include "sdk/sim/sim.h"

enum { LONGEST_WAIT_S = 24 * 60 * 60, UNPACED_MS = 60000, PACE_MS = 100 };

typedef struct request {
    uint32_t count, wait_s;
    bool forever;
} request;

static int read_request(const acr_cli *cli, request *asked)
{
    *asked = (request){.count = 1, .forever = acr_cli_has(cli, "forever")};
    int code = acr_cli_exclude(cli, "count", "forever");
    if (!code)
        code = acr_cli_number(cli, "count", 1, UINT32_MAX, &asked->count);
    if (!code)
        code = acr_cli_number(cli, "wait", 1, LONGEST_WAIT_S, &asked->wait_s);
    return code;
}

static bool never_swipes(const acr_cli *cli)
{
    return cli->open.sim && !cli->open.sim->spec.swipe_ms;
}

/* A virtual reader runs as fast as it can. Waiting without end for one that never swipes would take a whole processor,
 * and with --record fill the disk, so after a minute of its time we slow it to real time. */
static acr_status wait_in_vain(acr_reader *reader, acr_event *event)
{
    acr_status status = acr_reader_wait_swipe(reader, UNPACED_MS, event);
    while (status == ACR_ERR_TIMEOUT) {
        acr_system_sleep(PACE_MS);
        status = acr_reader_wait_swipe(reader, PACE_MS, event);
    }
    return status;
}

static int take_swipe(acr_cli *cli, acr_reader *reader, const request *asked, acr_cli_swipes *swipes)
{
    acr_event event;
    acr_status status = asked->wait_s       ? acr_reader_wait_swipe(reader, 1000 * asked->wait_s, &event)
                        : never_swipes(cli) ? wait_in_vain(reader, &event)
                                            : acr_reader_wait_swipe(reader, ACR_FOREVER, &event);
    if (status == ACR_OK)
        acr_cli_swipes_show_record(swipes, &cli->out, event.frame, event.frame_length);
    acr_wipe(&event, sizeof event);
    switch (status) {
    case ACR_ERR_BAD_SWIPE:
        acr_cli_warn("a swipe was damaged on its way from the reader; swipe the card again");
        return ACR_EXIT_OK;
    case ACR_ERR_LIMIT:
        acr_cli_warn("swipes came faster than they could be shown, and some were lost");
        return ACR_EXIT_OK;
    case ACR_ERR_TIMEOUT:
        return acr_cli_fail("no card was swiped within %u s", (unsigned)asked->wait_s);
    default:
        return asked->forever && acr_cli_interrupted() ? ACR_EXIT_OK : acr_cli_check(cli, status, "read a swipe");
    }
}

static int take_swipes(acr_cli *cli, const request *asked, acr_cli_swipes *swipes)
{
    acr_reader *reader;
    int code = acr_cli_open_reader(cli, &reader);
    if (!code && never_swipes(cli))
        acr_cli_warn("nothing will swipe a card on this virtual reader; add swipe=MS to its options");
    if (!code && isatty(STDERR_FILENO))
        acr_cli_note("Waiting for a swipe; Ctrl-C stops.");
    while (!code && (asked->forever ? !acr_cli_interrupted() : swipes->shown < asked->count)) {
        if (!asked->forever || cli->out.error)
            code = acr_cli_check_running(cli);
        if (!code)
            code = take_swipe(cli, reader, asked, swipes);
    }
    if (!code && swipes->shown && swipes->unread == swipes->shown)
        code = acr_cli_check(cli, ACR_ERR_BAD_SWIPE, "read a swipe");
    return code;
}

static int run(acr_cli *cli)
{
    request asked;
    acr_cli_swipes swipes;
    int code = acr_cli_swipes_begin(cli, &swipes);
    if (!code)
        code = read_request(cli, &asked);
    if (!code)
        code = take_swipes(cli, &asked, &swipes);
    int decrypted = acr_cli_swipes_end(&swipes);
    return code ? code : decrypted;
}

static const acr_cli_option options[] = {
    {.name = "count", .value = "N", .help = "Stop after this many swipes; default 1"},
    {.name = "forever", .help = "Go on until Ctrl-C"},
    {.name = "wait", .value = "SECONDS", .help = "Give up when no card has been swiped for this long"},
    {0}};

const acr_cli_command acr_cli_command_swipe = {
    .name = "swipe",
    .summary = "Wait for a card to be swiped, and show it",
    .usage = "[--count N | --forever] [--aes-key KEY] [--bdk KEY | --ipek KEY] [--reveal]",
    .description = "With no key, it tries the public factory key. With --json it also gives the frame, for 'acrkit "
                   "decrypt' or a server, and the encrypted tracks, for a gateway. Add --no-frame for a log.\n"
                   "It fails if a swipe does not decrypt under the keys given, or if no swipe could be read.",
    .options = {options, acr_cli_swipe_options, acr_cli_link_options},
    .run = run,
};
