#include "sdk/cli/explain/swipes.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/explain/keys.h"
#include "sdk/cli/explain/masks.h"

const acr_cli_option acr_cli_swipe_options[] = {
    {.name = "aes-key",
     .value = "KEY",
     .help = "Decrypt swipes with this fixed key. Give keys as @FILE or env:NAME: others can see a command line"},
    {.name = "bdk", .value = "KEY", .help = "Decrypt DUKPT swipes with this base derivation key"},
    {.name = "ipek", .value = "KEY", .help = "Decrypt DUKPT swipes with one reader's initial key"},
    {.name = "accept-bad-mac", .help = "Show a DUKPT track that reads well but fails its MAC"},
    {.name = "reveal", .help = "Show whole card numbers and discretionary data"},
    {0}};

enum { FACTORY_KEY, BAD_MAC, NEEDS_AES_KEY, NEEDS_DUKPT_KEY };
static const char *const warnings[] = {
    [FACTORY_KEY] = "the reader uses the factory AES key, which is public; give it your own with 'acrkit provision'",
    [BAD_MAC] = "a track failed its MAC, so it may have been altered",
    [NEEDS_AES_KEY] = "a swipe is not under the public factory key; give --aes-key to decrypt it",
    [NEEDS_DUKPT_KEY] = "a swipe is encrypted with DUKPT; give --bdk or --ipek to decrypt it",
};

typedef struct track_keys {
    const char *text, *masked, *errors;
} track_keys;

static const track_keys track1_keys = {"track1", "track1_masked", "track1_errors"};
static const track_keys track2_keys = {"track2", "track2_masked", "track2_errors"};

static bool has_key(const acr_cli_swipes *swipes)
{
    return swipes->options.aes_key || swipes->options.bdk || swipes->options.ipek;
}

int acr_cli_swipes_begin(const acr_cli *cli, acr_cli_swipes *swipes)
{
    *swipes = (acr_cli_swipes){
        .options = {.size = sizeof swipes->options, .accept_bad_mac = acr_cli_has(cli, "accept-bad-mac")},
        .reveal = acr_cli_has(cli, "reveal")};
    int code = acr_cli_exclude(cli, "bdk", "ipek");
    if (!code)
        code = acr_cli_key(cli, "aes-key", swipes->aes_key, &swipes->options.aes_key);
    if (!code)
        code = acr_cli_key(cli, "bdk", swipes->dukpt_key, &swipes->options.bdk);
    if (!code)
        code = acr_cli_key(cli, "ipek", swipes->dukpt_key, &swipes->options.ipek);
    return code;
}

/* Masks `text` in place, piece by piece, since a JIS II track may hold NULs. */
static void show_text(const acr_cli_swipes *swipes, acr_out *out, const char *key, char *text, size_t length)
{
    for (size_t at = 0; !swipes->reveal && at < length; at += strlen(text + at) + 1)
        acr_track_mask(text + at, text + at, ACR_TRACK_SIZE - at);
    acr_out_chars(out, key, text, length);
}

static void show_track(const acr_cli_swipes *swipes, acr_out *out, const track_keys *keys, acr_track *track)
{
    if (track->length)
        show_text(swipes, out, keys->text, track->text, track->length);
    else if (track->masked[0])
        show_text(swipes, out, keys->masked, track->masked, strlen(track->masked));
    if (track->state == ACR_TRACK_FAILED)
        acr_cli_show_track_errors(out, keys->errors, track->errors);
    if (track->jis2)
        acr_out_bool(out, "jis2", true);
}

static void show_field(acr_out *out, const char *key, const char *text)
{
    if (*text)
        acr_out_text(out, key, text);
}

static void show_card(const acr_cli_swipes *swipes, acr_out *out, acr_track_fields *card)
{
    if (!swipes->reveal)
        acr_pan_mask(card->pan, card->pan, sizeof card->pan);
    acr_out_text(out, "pan", card->pan);
    acr_out_bool(out, "luhn_ok", card->luhn_ok);
    show_field(out, "name", card->name);
    show_field(out, "expiry", card->expiry);
    show_field(out, "service_code", card->service_code);
}

/* Track 1 alone has the name; but the fields of JIS II are less sure than those of track 2. */
static bool find_card(const acr_swipe *swipe, acr_track_fields *card)
{
    const acr_track *first = swipe->track1.jis2 ? &swipe->track2 : &swipe->track1;
    const acr_track *second = swipe->track1.jis2 ? &swipe->track1 : &swipe->track2;
    return acr_track_parse(first->text, card) == ACR_OK || acr_track_parse(second->text, card) == ACR_OK;
}

static const char *explain(const acr_swipe *swipe, acr_status status)
{
    switch (status) {
    case ACR_ERR_NO_KEY:
        return swipe->dukpt ? "It is encrypted with DUKPT; give --bdk or --ipek"
                            : "It is encrypted with a fixed key; give --aes-key";
    case ACR_ERR_MAC:
        return "A track decrypts, but its MAC does not match; --accept-bad-mac shows it all the same";
    case ACR_ERR_UNSUPPORTED:
        return "The reader is set to send masked tracks only; see 'acrkit provision --tracks'";
    case ACR_ERR_FORMAT:
        return "The frame is not laid out as a swipe";
    default:
        return acr_strerror(status);
    }
}

static bool has_bad_mac(const acr_swipe *swipe)
{
    return swipe->track1.state == ACR_TRACK_BAD_MAC || swipe->track2.state == ACR_TRACK_BAD_MAC;
}

static void count(acr_cli_swipes *swipes, const acr_swipe *swipe, acr_status status)
{
    swipes->shown++;
    if (status == ACR_OK) {
        swipes->warnings_due |= (unsigned)swipe->factory_key << FACTORY_KEY | (unsigned)has_bad_mac(swipe) << BAD_MAC;
    } else if (status == ACR_ERR_BAD_SWIPE) {
        swipes->unread++;
    } else if (status == ACR_ERR_NO_KEY && !has_key(swipes)) {
        swipes->warnings_due |= 1U << (swipe->dukpt ? NEEDS_DUKPT_KEY : NEEDS_AES_KEY);
    } else if (status != ACR_ERR_UNSUPPORTED && has_key(swipes) && !swipes->undecrypted++) {
        swipes->cause = explain(swipe, status);
    }
}

void acr_cli_swipes_show(acr_cli_swipes *swipes, acr_out *out, const uint8_t *frame, size_t length)
{
    acr_swipe swipe;
    acr_track_fields card;
    acr_status status = acr_swipe_decrypt(frame, length, &swipes->options, &swipe);
    count(swipes, &swipe, status);
    if (find_card(&swipe, &card))
        show_card(swipes, out, &card);
    show_track(swipes, out, &track1_keys, &swipe.track1);
    show_track(swipes, out, &track2_keys, &swipe.track2);
    if (swipe.dukpt)
        acr_out_hex(out, "ksn", swipe.ksn, sizeof swipe.ksn);
    if (swipe.dukpt && (status == ACR_OK || status == ACR_ERR_MAC))
        acr_out_bool(out, "mac_ok", !has_bad_mac(&swipe));
    if (status != ACR_ERR_FORMAT)
        acr_out_bool(out, "battery_low", swipe.battery_low);
    if (status != ACR_OK)
        acr_out_text(out, "problem", explain(&swipe, status));
    acr_wipe(&swipe, sizeof swipe);
    acr_wipe(&card, sizeof card);
}

void acr_cli_swipes_warn(acr_cli_swipes *swipes)
{
    for (size_t i = 0; i < ACR_COUNT(warnings); i++)
        if ((swipes->warnings_due & ~swipes->warnings_given) >> i & 1)
            acr_cli_warn("%s", warnings[i]);
    swipes->warnings_given = swipes->warnings_due;
}

int acr_cli_swipes_end(acr_cli_swipes *swipes)
{
    acr_wipe(swipes->aes_key, sizeof swipes->aes_key);
    acr_wipe(swipes->dukpt_key, sizeof swipes->dukpt_key);
    acr_cli_swipes_warn(swipes);
    if (!swipes->undecrypted)
        return ACR_EXIT_OK;
    if (swipes->shown == 1)
        return acr_cli_fail("cannot decrypt the swipe: %s", swipes->cause);
    return acr_cli_fail("cannot decrypt %zu of %zu swipes: %s", swipes->undecrypted, swipes->shown, swipes->cause);
}
