#include <acrkit/swipe.h>

#include <string.h>

#include "crypto/cipher.h"
#include "crypto/dukpt.h"
#include "sdk/base/bytes.h"
#include "sdk/base/options.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"
#include "sdk/reader/swipes/swipe_layout.h"

enum { SEVEN_BITS = 0x7F, ERROR_BITS = 0x0F, END_SENTINEL = '?' };

/* One track as it stands in the frame. */
typedef struct sent_track {
    const acr_track_layout *layout;
    const uint8_t *encrypted; /* NULL if the reader left it out; under DUKPT, the MAC follows */
    uint8_t length;
    acr_track *track;
} sent_track;

static bool is_jis2_sentinel(uint8_t byte)
{
    return (byte & SEVEN_BITS) == SEVEN_BITS;
}

static bool is_jis2(const sent_track *sent, const uint8_t *field)
{
    return sent->layout == acr_track_layout_of(0) && is_jis2_sentinel(field[0]);
}

/* Where the end sentinel is in a field of ASCII, or the track's capacity if it has none. */
static size_t find_end(const sent_track *sent, const uint8_t *field)
{
    bool jis2 = is_jis2(sent, field);
    size_t at = 1;
    while (at < sent->layout->capacity && !(jis2 ? is_jis2_sentinel(field[at]) : field[at] == END_SENTINEL))
        at++;
    return at;
}

/* Cuts at the end sentinel, as a check character may follow it. Returns the length. */
static size_t copy_text(const sent_track *sent, const uint8_t *field, char text[ACR_TRACK_SIZE])
{
    size_t sentinel = is_jis2(sent, field); /* those of JIS II are not text */
    size_t end = find_end(sent, field);
    end = end < sent->layout->capacity ? end + 1 - sentinel : sent->length;
    for (size_t i = sentinel; i < end; i++)
        text[i - sentinel] = (char)(field[i] & SEVEN_BITS);
    return end - sentinel;
}

static void give_text(const sent_track *sent, const uint8_t *field)
{
    sent->track->jis2 = is_jis2(sent, field);
    sent->track->length = copy_text(sent, field, sent->track->text);
}

/* Whether the reader read the track, and sent its length. */
static bool was_read(const sent_track *sent)
{
    return sent->length && !(sent->length & ACR_LENGTH_IS_ERRORS);
}

/* False for a length that the track cannot have. */
static bool take_length(sent_track *sent, uint8_t length)
{
    sent->length = length;
    if (length & ACR_LENGTH_IS_ERRORS) {
        sent->track->state = ACR_TRACK_FAILED;
        sent->track->errors = length & ERROR_BITS;
        return true;
    }
    sent->track->state = length && sent->encrypted ? ACR_TRACK_ENCRYPTED : ACR_TRACK_ABSENT;
    return length <= sent->layout->capacity;
}

static void take_battery(acr_cursor *cursor, acr_swipe *swipe)
{
    acr_cursor_byte(cursor); /* the separator */
    swipe->battery_low = acr_cursor_byte(cursor) == 0;
}

static bool parse_aes(acr_cursor *cursor, sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    sent[0].encrypted = sent[1].encrypted = acr_cursor_take(cursor, ACR_AES_SWIPE_BLOCK);
    take_battery(cursor, swipe);
    return take_length(&sent[0], acr_cursor_byte(cursor)) && take_length(&sent[1], acr_cursor_byte(cursor));
}

static bool parse_dukpt(acr_cursor *cursor, sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    swipe->dukpt = true;
    uint8_t options = acr_cursor_byte(cursor);
    for (size_t i = 0; i < ACR_TRACKS; i++)
        if (options & sent[i].layout->encrypted_option)
            sent[i].encrypted = acr_cursor_take(cursor, (size_t)sent[i].layout->dukpt_field + ACR_DUKPT_MAC_SIZE);
    take_battery(cursor, swipe);
    for (size_t i = 0; i < ACR_TRACKS; i++) {
        if (!take_length(&sent[i], acr_cursor_byte(cursor)))
            return false;
        if (!(options & sent[i].layout->masked_option))
            continue;
        const uint8_t *masked = acr_cursor_take(cursor, sent[i].layout->capacity);
        if (masked && was_read(&sent[i])) {
            sent[i].track->jis2 = is_jis2(&sent[i], masked);
            copy_text(&sent[i], masked, sent[i].track->masked);
        }
    }
    acr_cursor_copy(cursor, swipe->ksn, sizeof swipe->ksn);
    return true;
}

static acr_status parse(const uint8_t *frame, size_t length, sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    if (!swipe)
        return ACR_ERR_ARG;
    memset(swipe, 0, sizeof *swipe);
    if (!frame)
        return ACR_ERR_ARG;
    if (!acr_frame_is_from(ACR_SENDER_READER, frame, length))
        return ACR_ERR_FORMAT;
    sent[0] = (sent_track){.layout = acr_track_layout_of(0), .track = &swipe->track1};
    sent[1] = (sent_track){.layout = acr_track_layout_of(1), .track = &swipe->track2};
    acr_cursor cursor = acr_cursor_over(frame + ACR_FRAME_HEADER, length - ACR_FRAME_OVERHEAD);
    uint8_t type = acr_cursor_byte(&cursor);
    bool parsed = (type == ACR_GOT_SWIPE_AES && parse_aes(&cursor, sent, swipe)) ||
                  (type == ACR_GOT_SWIPE_DUKPT && parse_dukpt(&cursor, sent, swipe));
    if (parsed && !cursor.overrun && !cursor.left)
        return ACR_OK;
    acr_wipe(swipe, sizeof *swipe);
    return ACR_ERR_FORMAT;
}

acr_status acr_swipe_parse(const uint8_t *frame, size_t length, acr_swipe *swipe)
{
    sent_track sent[ACR_TRACKS];
    return parse(frame, length, sent, swipe);
}

static void take_aes_track(const sent_track *sent, uint8_t *field)
{
    if (sent->track->state != ACR_TRACK_ENCRYPTED)
        return;
    if (!is_jis2(sent, field))
        for (size_t i = 0; i < sent->layout->capacity; i++)
            field[i] = (uint8_t)((field[i] & sent->layout->character_mask) + sent->layout->first_character);
    sent->track->state = ACR_TRACK_READ;
    give_text(sent, field);
}

/* A wrong key passes the CRC once in 65536 times, so the block must also repeat the clear lengths. */
static bool is_plain_block(const uint8_t block[ACR_AES_SWIPE_BLOCK], const sent_track sent[ACR_TRACKS])
{
    bool plain = acr_crc16(block, ACR_AES_SWIPE_CRC_AT) == acr_load_le(block + ACR_AES_SWIPE_CRC_AT, 2);
    for (size_t i = 0; i < ACR_TRACKS; i++)
        plain = plain && (!was_read(&sent[i]) || block[ACR_AES_SWIPE_LENGTHS_AT + i] == sent[i].length);
    return plain;
}

static acr_status decrypt_aes(const acr_swipe_options *options, const sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    /* A server that expects DUKPT must not be handed a swipe that anyone could have made. */
    if (!options->aes_key && (options->bdk || options->ipek))
        return ACR_ERR_NO_KEY;
    const uint8_t *key = options->aes_key ? options->aes_key : ACR_FACTORY_AES_KEY;
    uint8_t block[ACR_AES_SWIPE_BLOCK];
    acr_status status = acr_aes_cbc(ACR_DECRYPT, key, sent[0].encrypted, sizeof block, block);
    if (status == ACR_OK && !is_plain_block(block, sent))
        status = options->aes_key ? ACR_ERR_WRONG_KEY : ACR_ERR_NO_KEY;
    if (status == ACR_OK) {
        swipe->factory_key = acr_secrets_equal(key, ACR_FACTORY_AES_KEY, ACR_KEY_SIZE);
        for (size_t i = 0; i < ACR_TRACKS; i++)
            take_aes_track(&sent[i], block + sent[i].layout->aes_at);
    }
    acr_wipe(block, sizeof block);
    return status;
}

/* Tells a track with a bad MAC from what a wrong key makes of it. Chance alone could pass for a very short track,
 * so the rest of that one's field must be zeros. */
static bool reads_well(const sent_track *sent, const uint8_t *field)
{
    enum { TELLING_LENGTH = 16 };
    bool jis2 = is_jis2(sent, field);
    size_t end = find_end(sent, field);
    bool well = (jis2 || field[0] == sent->layout->start_sentinel) && end < sent->length && end + 2 >= sent->length;
    for (size_t i = 1; i < end; i++)
        well = well && (jis2 ? field[i] <= SEVEN_BITS : acr_track_can_hold(sent->layout, field[i]));
    for (size_t i = sent->length; i < TELLING_LENGTH; i++)
        well = well && field[i] == 0;
    return well;
}

typedef struct dukpt_keys {
    uint8_t data[ACR_KEY_SIZE], mac[ACR_KEY_SIZE];
} dukpt_keys;

static acr_status derive_keys(const acr_swipe_options *options, const uint8_t *ksn, dukpt_keys *keys)
{
    uint8_t key[ACR_KEY_SIZE];
    acr_status status = options->bdk ? acr_dukpt_derive_ipek(options->bdk, ksn, key) : ACR_OK;
    if (status == ACR_OK)
        status = acr_dukpt_derive_key(options->bdk ? key : options->ipek, ksn, ACR_DUKPT_TRANSACTION, key);
    if (status == ACR_OK)
        status = acr_dukpt_apply_variant(key, ACR_DUKPT_DATA_REQUEST, keys->data);
    if (status == ACR_OK)
        status = acr_dukpt_apply_variant(key, ACR_DUKPT_MAC_REQUEST, keys->mac);
    acr_wipe(key, sizeof key);
    return status;
}

static acr_status decrypt_dukpt_track(const dukpt_keys *keys, const sent_track *sent)
{
    uint8_t field[ACR_DUKPT_LONGEST_FIELD], mac[ACR_DES_BLOCK];
    size_t size = sent->layout->dukpt_field;
    acr_status status = acr_tdes_cbc(ACR_DECRYPT, keys->data, sent->encrypted, size, field);
    if (status == ACR_OK)
        status = acr_retail_mac(keys->mac, field, size, mac);
    if (status == ACR_OK) {
        bool genuine = acr_secrets_equal(mac, sent->encrypted + size, ACR_DUKPT_MAC_SIZE);
        if (genuine || reads_well(sent, field + 1)) {
            sent->track->state = genuine ? ACR_TRACK_READ : ACR_TRACK_BAD_MAC;
            give_text(sent, field + 1);
        } else {
            status = ACR_ERR_WRONG_KEY;
        }
    }
    acr_wipe(field, sizeof field);
    acr_wipe(mac, sizeof mac);
    return status;
}

static acr_status decrypt_dukpt(const acr_swipe_options *options, const sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    if (!options->bdk && !options->ipek)
        return ACR_ERR_NO_KEY;
    dukpt_keys keys;
    acr_status status = derive_keys(options, swipe->ksn, &keys);
    for (size_t i = 0; status == ACR_OK && i < ACR_TRACKS; i++)
        if (sent[i].track->state == ACR_TRACK_ENCRYPTED)
            status = decrypt_dukpt_track(&keys, &sent[i]);
    acr_wipe(&keys, sizeof keys);
    bool bad_mac = swipe->track1.state == ACR_TRACK_BAD_MAC || swipe->track2.state == ACR_TRACK_BAD_MAC;
    return status == ACR_OK && bad_mac && !options->accept_bad_mac ? ACR_ERR_MAC : status;
}

static void withhold_text(acr_track *track)
{
    if (track->state == ACR_TRACK_READ)
        track->state = ACR_TRACK_ENCRYPTED;
    track->length = 0;
    acr_wipe(track->text, sizeof track->text);
}

acr_status acr_swipe_decrypt(const uint8_t *frame, size_t length, const acr_swipe_options *options, acr_swipe *swipe)
{
    sent_track sent[ACR_TRACKS];
    acr_swipe_options given;
    acr_status status = parse(frame, length, sent, swipe);
    if (status == ACR_OK)
        status = acr_options_copy(options, &given, sizeof given);
    if (status != ACR_OK)
        return status;
    if (given.bdk && given.ipek)
        return ACR_ERR_ARG;
    if (!was_read(&sent[0]) && !was_read(&sent[1]))
        return ACR_ERR_BAD_SWIPE;
    if (swipe->track1.state != ACR_TRACK_ENCRYPTED && swipe->track2.state != ACR_TRACK_ENCRYPTED)
        return sent[0].encrypted || sent[1].encrypted ? ACR_ERR_BAD_SWIPE : ACR_ERR_UNSUPPORTED;
    status = swipe->dukpt ? decrypt_dukpt(&given, sent, swipe) : decrypt_aes(&given, sent, swipe);
    if (status != ACR_OK) {
        withhold_text(&swipe->track1);
        withhold_text(&swipe->track2);
    }
    return status;
}
