#include "sdk/sim/stripe.h"

#include <string.h>

#include <acrkit/swipe.h>

#include "crypto/cipher.h"
#include "sdk/base/bytes.h"
#include "sdk/frames/messages.h"
#include "sdk/reader/swipes/swipe_layout.h"

enum { LONGEST_JIS2 = 69, FIRST_MASKED = 6, MASKED_DIGITS = 8 };

/* A track as the head read it: ASCII with its sentinels, then zeros. */
typedef struct stripe {
    const acr_track_layout *layout;
    char field[ACR_TRACK_SIZE];
    uint8_t length; /* 0 if it failed */
    bool jis2;
} stripe;

static bool iso_fits(const acr_track_layout *layout, const char *text)
{
    size_t length = strlen(text);
    bool fits =
        (uint8_t)text[0] == layout->start_sentinel && length <= layout->capacity && strcspn(text, "?") == length - 1;
    for (; fits && *text; text++)
        fits = acr_track_can_hold(layout, (uint8_t)*text);
    return fits;
}

static bool jis2_fits(const char *text)
{
    bool fits = *text && strlen(text) <= LONGEST_JIS2;
    for (; fits && *text; text++)
        fits = (uint8_t)*text < 0x7F;
    return fits;
}

bool acr_sim_tracks_fit(const char *track1, const char *track2)
{
    return (!track1 || (track1[0] == '%' ? iso_fits(acr_track_layout_of(0), track1) : jis2_fits(track1))) &&
           (!track2 || iso_fits(acr_track_layout_of(1), track2));
}

static void read_stripe(size_t track, const char *text, stripe *read)
{
    *read = (stripe){.layout = acr_track_layout_of(track)};
    if (!text)
        return;
    size_t length = strlen(text);
    read->jis2 = (uint8_t)text[0] != read->layout->start_sentinel;
    read->length = (uint8_t)(read->jis2 ? length + 2 : length);
    memset(read->field, ACR_JIS2_SENTINEL, read->length);
    memcpy(read->field + read->jis2, text, length);
}

/* A real reader keeps the check character that follows the end sentinel: the codes before it, XORed together. */
static void add_lrc(stripe *track)
{
    if (!track->length || track->jis2 || track->length == track->layout->capacity)
        return;
    unsigned lrc = 0;
    for (size_t at = 0; at < track->length; at++)
        lrc ^= (unsigned)(track->field[at] - track->layout->first_character);
    track->field[track->length++] = (char)(lrc + track->layout->first_character);
}

static uint8_t length_byte(const stripe *track)
{
    return track->length ? track->length : ACR_LENGTH_IS_ERRORS | ACR_TRACK_ERROR_START;
}

/* Adds `length` zeros to the message, and returns them for filling in. */
static uint8_t *append(acr_message *message, size_t length)
{
    message->length += length;
    return memset(message->bytes + message->length - length, 0, length);
}

static void append_battery(acr_message *message, bool battery_low)
{
    *append(message, 1) = ACR_SWIPE_SEPARATOR;
    *append(message, 1) = !battery_low;
}

/* A character as the stripe has it: on an ISO track, with odd parity above it. */
static uint8_t stripe_code(const stripe *track, size_t at)
{
    if (track->jis2)
        return (uint8_t)track->field[at];
    unsigned code = (unsigned)(track->field[at] - track->layout->first_character);
    return (uint8_t)(__builtin_parity(code) ? code : code + track->layout->character_mask + 1);
}

/* In the one published swipe, track 2 has track 1's length inside the block, and is cut off after that many bytes.
 * We guess that the firmware always does so. The reserved bytes are those of that swipe. */
static void add_block_quirks(const stripe tracks[ACR_TRACKS], uint8_t block[ACR_AES_SWIPE_BLOCK])
{
    static const uint8_t reserved[] = {0x00, 0x15, 0x21, 0x12};
    memcpy(block + ACR_AES_SWIPE_RESERVED_AT, reserved, sizeof reserved);
    block[ACR_AES_SWIPE_LENGTHS_AT + 1] = block[ACR_AES_SWIPE_LENGTHS_AT];
    for (size_t at = length_byte(&tracks[0]); at < tracks[1].length; at++)
        block[tracks[1].layout->aes_at + at] = 0;
}

static acr_status write_aes(const uint8_t *key, const stripe tracks[ACR_TRACKS], const acr_sim_stripe *card,
                            acr_message *message)
{
    *append(message, 1) = ACR_GOT_SWIPE_AES;
    uint8_t *block = append(message, ACR_AES_SWIPE_BLOCK);
    append_battery(message, card->battery_low);
    for (size_t i = 0; i < ACR_TRACKS; i++) {
        const stripe *track = &tracks[i];
        for (size_t at = 0; at < track->length; at++)
            block[track->layout->aes_at + at] = stripe_code(track, at);
        block[ACR_AES_SWIPE_LENGTHS_AT + i] = *append(message, 1) = length_byte(track);
    }
    block[ACR_AES_SWIPE_SEPARATOR_AT] = ACR_SWIPE_SEPARATOR;
    if (card->quirks)
        add_block_quirks(tracks, block);
    acr_store_le(block + ACR_AES_SWIPE_CRC_AT, 2, acr_crc16(block, ACR_AES_SWIPE_CRC_AT));
    return acr_aes_cbc(ACR_ENCRYPT, key, block, ACR_AES_SWIPE_BLOCK, block);
}

static acr_status append_encrypted(const uint8_t *transaction_key, const stripe *track, acr_message *message)
{
    size_t size = track->layout->dukpt_field;
    uint8_t *field = append(message, size + ACR_DUKPT_MAC_SIZE), key[ACR_KEY_SIZE], mac[ACR_DES_BLOCK];
    if (!track->length)
        return ACR_OK;
    field[0] = track->length;
    memcpy(field + 1, track->field, track->length);
    acr_status status = acr_dukpt_apply_variant(transaction_key, ACR_DUKPT_MAC_REQUEST, key);
    if (status == ACR_OK)
        status = acr_retail_mac(key, field, size, mac);
    if (status == ACR_OK) {
        memcpy(field + size, mac, ACR_DUKPT_MAC_SIZE);
        status = acr_dukpt_apply_variant(transaction_key, ACR_DUKPT_DATA_REQUEST, key);
    }
    if (status == ACR_OK)
        status = acr_tdes_cbc(ACR_ENCRYPT, key, field, size, field);
    acr_wipe(key, sizeof key);
    return status;
}

/* Hides eight digits of the card number, and nothing else. */
static void append_masked(const stripe *track, acr_message *message)
{
    uint8_t *field = memcpy(append(message, track->layout->capacity), track->field, track->length);
    size_t digits = strspn(track->field + FIRST_MASKED, "0123456789 ");
    if (digits > MASKED_DIGITS)
        memset(field + FIRST_MASKED, '*', MASKED_DIGITS);
}

static acr_status write_dukpt(acr_sim_vault_memory *memory, const stripe tracks[ACR_TRACKS], bool battery_low,
                              acr_message *message)
{
    uint8_t key[ACR_KEY_SIZE] = {0};
    bool failed = !tracks[0].length && !tracks[1].length;
    acr_status status = failed ? ACR_OK : acr_dukpt_device_next(&memory->dukpt, key);
    *append(message, 1) = ACR_GOT_SWIPE_DUKPT;
    *append(message, 1) = memory->track_options;
    for (size_t i = 0; status == ACR_OK && i < ACR_TRACKS; i++)
        if (memory->track_options & tracks[i].layout->encrypted_option)
            status = append_encrypted(key, &tracks[i], message);
    append_battery(message, battery_low);
    for (size_t i = 0; i < ACR_TRACKS; i++) {
        *append(message, 1) = length_byte(&tracks[i]);
        if (memory->track_options & tracks[i].layout->masked_option)
            append_masked(&tracks[i], message);
    }
    memcpy(append(message, ACR_KSN_SIZE), memory->dukpt.ksn, ACR_KSN_SIZE);
    acr_wipe(key, sizeof key);
    return status;
}

void acr_sim_stripe_message(acr_sim_vault *vault, const acr_sim_stripe *card, acr_message *message)
{
    acr_sim_vault_memory *memory = &vault->memory;
    stripe tracks[ACR_TRACKS];
    read_stripe(0, card->track1, &tracks[0]);
    read_stripe(1, card->track2, &tracks[1]);
    for (size_t i = 0; card->quirks && i < ACR_TRACKS; i++)
        add_lrc(&tracks[i]);
    message->length = 0;
    uint8_t result = memory->dukpt_on ? acr_sim_vault_dukpt_result(vault) : ACR_RESULT_SUCCESS;
    if (result == ACR_RESULT_SUCCESS) {
        acr_status status = memory->dukpt_on ? write_dukpt(memory, tracks, card->battery_low, message)
                                             : write_aes(memory->aes_key, tracks, card, message);
        result = status == ACR_OK ? ACR_RESULT_SUCCESS : ACR_RESULT_UNKNOWN;
    }
    if (result != ACR_RESULT_SUCCESS)
        *message = (acr_message){2, {ACR_GOT_RESULT, result}};
    acr_wipe(tracks, sizeof tracks);
}
