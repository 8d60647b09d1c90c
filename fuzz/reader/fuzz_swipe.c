/* Swipes and tracks. The input is taken as a reader's message, as the plain text of one, and as a track. */
#include <stdlib.h>
#include <string.h>

#include <acrkit/stripe.h>
#include <acrkit/swipe.h>

#include "crypto/cipher.h"
#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/frames/messages.h"
#include "sdk/reader/swipes/swipe_layout.h"
#include "sdk/reader/tests/keyring.h"
#include "sdk/sim/stripe.h"

static void require(bool holds)
{
    if (!holds)
        abort();
}

static size_t count_digits(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text >= '0' && *text <= '9';
    return count;
}

/* At most these digits show: ten of the number, the expiry, the service code, and the two marks of JIS II. */
static void try_track(const char *text)
{
    acr_track_fields fields;
    acr_stripe card;
    char masked[ACR_TRACK_SIZE];
    require(acr_track_mask(text, masked, sizeof masked) == ACR_OK && strlen(masked) == strlen(text));
    if (acr_track_parse(text, &fields) != ACR_OK)
        return;
    require(acr_stripe_parse(text, NULL, &card) == ACR_OK && card.tracks_agree && strcmp(card.pan, fields.pan) == 0);
    require(strlen(card.masked_pan) == strlen(card.pan) && count_digits(card.masked_pan) <= 10);
    require(count_digits(card.masked_name) == 0 && count_digits(masked) <= 10 + 4 + 3 + 2);
}

static void try_card(const char *track1, const char *track2)
{
    acr_stripe card;
    acr_licence licence;
    require(acr_stripe_parse(track1, track2, &card) == ACR_OK);
    require((card.kind == ACR_STRIPE_PAYMENT) == (card.pan[0] != '\0'));
    require((card.kind == ACR_STRIPE_LICENCE) == (acr_stripe_parse_licence(track1, track2, &licence) == ACR_OK));
}

static acr_status try_message(const acr_message *message, acr_swipe *swipe)
{
    const acr_swipe_options options = {
        .size = sizeof options, .aes_key = ACR_FACTORY_AES_KEY, .ipek = acr_test_ipek, .accept_bad_mac = true};
    acr_test_bytes frame = acr_test_frame_of(message);
    acr_status status = acr_swipe_decrypt(frame.bytes, frame.length, &options, swipe);
    require(status == ACR_OK || !(swipe->track1.length || swipe->track2.length));
    try_track(swipe->track1.text);
    try_track(swipe->track2.text);
    try_card(swipe->track1.text, swipe->track2.text);
    try_track(swipe->track1.masked);
    try_track(swipe->track2.masked);
    return status;
}

/* Gets past the cipher, which mutation alone never would. */
static void encrypt_in_place(acr_message *message)
{
    uint8_t *payload = message->bytes + 1, key[ACR_KEY_SIZE];
    if (message->bytes[0] == ACR_GOT_SWIPE_AES) {
        acr_store_le(payload + ACR_AES_SWIPE_CRC_AT, 2, acr_crc16(payload, ACR_AES_SWIPE_CRC_AT));
        acr_aes_cbc(ACR_ENCRYPT, ACR_FACTORY_AES_KEY, payload, ACR_AES_SWIPE_BLOCK, payload);
    } else if (message->length > ACR_KSN_SIZE) {
        size_t size = acr_track_layout_of(*payload & ACR_TRACK1_ENCRYPTED ? 0 : 1)->dukpt_field;
        const uint8_t *ksn = message->bytes + message->length - ACR_KSN_SIZE;
        acr_dukpt_derive_key(acr_test_ipek, ksn, ACR_DUKPT_DATA_REQUEST, key);
        acr_tdes_cbc(ACR_ENCRYPT, key, payload + 1, size, payload + 1);
    }
}

static void try_round_trip(const char *text, bool dukpt)
{
    if (!acr_sim_tracks_fit(text, NULL))
        return;
    acr_sim_vault vault;
    acr_message message;
    acr_swipe swipe;
    acr_sim_vault_init(&vault, 0);
    vault.memory.dukpt_on = dukpt;
    vault.memory.dukpt_loaded = dukpt && acr_dukpt_device_load(&vault.memory.dukpt, acr_test_ipek, acr_test_ksn) == 0;
    acr_sim_stripe_message(&vault, &(acr_sim_stripe){.track1 = text, .quirks = strlen(text) % 2}, &message);
    require(try_message(&message, &swipe) == ACR_OK && strcmp(swipe.track1.text, text) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_swipe swipe;
    acr_message message = {.length = acr_min_size(size, sizeof message.bytes)};
    char text[ACR_TRACK_SIZE] = "";
    acr_swipe_parse(data, size, &swipe);
    memcpy(message.bytes, data, message.length);
    try_message(&message, &swipe);
    encrypt_in_place(&message);
    try_message(&message, &swipe);
    memcpy(text, data, acr_min_size(size, sizeof text - 1));
    try_track(text);
    try_card(text, strchr(text, ';'));
    try_round_trip(text, size % 2);
    return 0;
}
