/* acrkit info: wake the reader and describe it. */
#include <acrkit/acr40.h>
#include <acrkit/ccid.h>
#include <acrkit/contactless.h>
#include <acrkit/reader.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/explain/describe.h"
#include "sdk/cli/explain/masks.h"
#include "sdk/cli/session/connect.h"
#include "sdk/cli/session/failure.h"

typedef struct jack_facts {
    acr_reader_status status;
    char firmware[ACR_MAX_FRAME];
    uint8_t device_id[ACR_DEVICE_ID_SIZE];
    uint8_t custom_id[ACR_CUSTOM_ID_SIZE];
    bool dukpt;
    uint32_t tracks;
    acr_status got_device_id, got_custom_id, got_dukpt, got_tracks, got_contact, got_contactless;
} jack_facts;

/* Older firmware lacks some commands, and how it says so is not known. That leaves a field empty, and no more. */
static int check_optional(const acr_cli *cli, acr_status status, const char *doing)
{
    if (status == ACR_ERR_UNSUPPORTED || status == ACR_ERR_READER_COMMAND)
        return ACR_EXIT_OK;
    if (status < ACR_ERR_READER_PARAMETER || status > ACR_ERR_READER_VERIFICATION)
        return acr_cli_check(cli, status, doing);
    acr_cli_warn("cannot %s: %s", doing, acr_strerror(status));
    return ACR_EXIT_OK;
}

static int ask_settings(const acr_cli *cli, acr_reader *reader, jack_facts *facts)
{
    int code = acr_cli_check(cli, acr_reader_get_status(reader, &facts->status), "read the status");
    if (!code)
        code = acr_cli_check(cli, acr_reader_get_firmware(reader, facts->firmware, sizeof facts->firmware),
                             "read the firmware version");
    if (!code)
        code = check_optional(cli, facts->got_device_id = acr_reader_get_device_id(reader, facts->device_id),
                              "read the device ID");
    if (!code)
        code = check_optional(cli, facts->got_custom_id = acr_reader_get_custom_id(reader, facts->custom_id),
                              "read the custom ID");
    if (!code)
        code = check_optional(cli, facts->got_dukpt = acr_reader_get_dukpt(reader, &facts->dukpt),
                              "read the DUKPT option");
    return code;
}

static bool went_unanswered(acr_status status)
{
    return status == ACR_ERR_NO_ANSWER || status == ACR_ERR_PROTOCOL;
}

/* A reader might ignore a request that its model lacks. */
static int check_extra(const acr_cli *cli, acr_status status, const char *doing)
{
    return went_unanswered(status) ? ACR_EXIT_OK : check_optional(cli, status, doing);
}

static int ask_extras(const acr_cli *cli, acr_reader *reader, jack_facts *facts)
{
    facts->got_tracks = acr_reader_get_track_options(reader, &facts->tracks);
    int code = check_extra(cli, facts->got_tracks, "read the track options");
    acr_card *card;
    if (!code) {
        facts->got_contact = acr_contact_open(reader, NULL, &card);
        acr_card_close(card);
        code = check_extra(cli, facts->got_contact, "ask for a contact slot");
    }
    if (!code) {
        facts->got_contactless = acr_contactless_open(reader, NULL, &card);
        acr_card_close(card);
        code = check_extra(cli, facts->got_contactless, "ask for a contactless slot");
    }
    return code;
}

static void print_slots(acr_out *out, bool contact, bool contactless)
{
    static const char *const names[] = {"contact", "contactless"};
    acr_out_list(out, "slots", names + !contact, (size_t)contact + contactless);
}

static void print_jack(acr_out *out, const jack_facts *facts, acr_bit_rate bit_rate)
{
    acr_out_begin(out, ACR_OUT_BLOCK);
    acr_out_text(out, "firmware", facts->firmware);
    if (facts->got_device_id == ACR_OK)
        acr_out_hex(out, "device_id", facts->device_id, sizeof facts->device_id);
    else
        acr_out_text(out, "device_id", NULL);
    if (facts->got_custom_id == ACR_OK)
        acr_cli_describe_custom_id(out, facts->custom_id, sizeof facts->custom_id);
    else
        acr_out_text(out, "custom_id", NULL);
    acr_cli_describe_status(out, facts->status.battery_level, facts->status.sleep_timeout_s);
    if (facts->got_dukpt == ACR_OK)
        acr_out_bool(out, "dukpt", facts->dukpt);
    else
        acr_out_text(out, "dukpt", NULL);
    if (facts->got_tracks == ACR_OK)
        acr_cli_show_track_options(out, "tracks", facts->tracks);
    acr_out_bit_rate(out, "bit_rate", bit_rate);
    acr_out_say(out, " bit/s");
    print_slots(out, facts->got_contact == ACR_OK, facts->got_contactless == ACR_OK);
    acr_out_end(out);
}

static int describe_jack(acr_cli *cli, acr_reader *reader)
{
    jack_facts facts = {0};
    int code = ask_settings(cli, reader, &facts);
    acr_bit_rate bit_rate = acr_reader_bit_rate(reader);
    if (!code)
        code = ask_extras(cli, reader, &facts);
    if (!code)
        print_jack(&cli->out, &facts, bit_rate);
    return code;
}

/* PC/SC carries the reader's own command only to a powered card. */
static acr_status ask_reader_information(acr_card *card, acr_presence presence, acr_contact_info *info)
{
    acr_status status = acr_contact_get_info(card, info);
    if (status == ACR_ERR_CARD_OFF && presence != ACR_CARD_ABSENT && acr_card_power_on(card) == ACR_OK)
        status = acr_contact_get_info(card, info);
    return status;
}

static void print_usb_device(acr_out *out, const acr_ccid_device *device)
{
    char ids[ACR_CLI_USB_IDS_SIZE];
    acr_cli_format_usb_ids(device, ids);
    acr_out_text(out, "model", device->model);
    acr_out_text(out, "usb_id", ids);
    acr_out_integer(out, "card_clock", 1000 * (int64_t)device->clock_khz);
    acr_out_say(out, " Hz");
    acr_out_integer(out, "max_card_rate", device->max_rate);
    acr_out_say(out, " bit/s");
    print_slots(out, true, false);
}

static int describe_usb(acr_cli *cli, acr_card *card)
{
    static const char *const jack_only[] = {"device_id", "custom_id", "battery", "sleep_timeout", "dukpt", "bit_rate"};
    acr_presence presence;
    int code = acr_cli_check(cli, acr_card_get_presence(card, &presence), "read the slot's status");
    if (code)
        return code;
    acr_ccid_device device;
    bool direct = acr_ccid_get_device(card, &device) == ACR_OK;
    acr_contact_info info;
    char own_name[256];
    const char *firmware = ask_reader_information(card, presence, &info) == ACR_OK ? info.firmware : NULL;
    bool may_be_acr40 = direct ? strncmp(device.model, "ACR40", 5) == 0 : !firmware;
    if (may_be_acr40 && acr_acr40_get_firmware(card, own_name, sizeof own_name) == ACR_OK)
        firmware = own_name;

    acr_out *out = &cli->out;
    acr_out_begin(out, ACR_OUT_BLOCK);
    acr_out_text(out, "firmware", firmware);
    if (direct)
        print_usb_device(out, &device);
    acr_out_text(out, "card", acr_cli_presence_name(presence));
    for (size_t i = 0; i < ACR_COUNT(jack_only); i++)
        acr_out_text(out, jack_only[i], NULL);
    acr_out_end(out);
    return acr_cli_check_running(cli);
}

static int run(acr_cli *cli)
{
    acr_reader *reader;
    acr_card *card;
    int code = acr_cli_open_either(cli, &reader, &card);
    if (code)
        return code;
    return reader ? describe_jack(cli, reader) : describe_usb(cli, card);
}

const acr_cli_command acr_cli_command_info = {
    .name = "info",
    .summary = "Wake the reader and describe it",
    .usage = "[OPTION...]",
    .options = {acr_cli_link_options},
    .run = run,
};
