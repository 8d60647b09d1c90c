#include "sdk/reader/swipes/swipe_frame.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"
#include "sdk/reader/swipes/track_field.h"

enum { ERROR_BITS = 0x0F };

static void take_length(acr_cursor *cursor, acr_sent_track *sent)
{
    uint8_t byte = acr_cursor_byte(cursor);
    if (byte & ACR_LENGTH_IS_ERRORS) {
        sent->track->state = ACR_TRACK_FAILED;
        sent->track->errors = byte & ERROR_BITS;
        return;
    }
    /* A reader may count characters that its field had no room for. */
    sent->length = (uint8_t)acr_min_size(byte, sent->layout->capacity);
    sent->track->state = sent->length && sent->encrypted ? ACR_TRACK_ENCRYPTED : ACR_TRACK_ABSENT;
}

static void take_battery(acr_cursor *cursor, acr_swipe *swipe)
{
    acr_cursor_byte(cursor); /* the separator */
    swipe->battery_low = acr_cursor_byte(cursor) == 0;
}

static void take_masked_copy(acr_cursor *cursor, const acr_sent_track *sent)
{
    const uint8_t *field = acr_cursor_take(cursor, sent->layout->capacity);
    if (!field || !sent->length)
        return;
    sent->track->jis2 = acr_track_field_is_jis2(sent->layout, field);
    acr_track_field_text(sent->layout, field, ACR_TRACK_IN_ASCII, sent->length, sent->track->masked);
}

static void split_aes(acr_cursor *cursor, acr_sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    sent[0].encrypted = sent[1].encrypted = acr_cursor_take(cursor, ACR_AES_SWIPE_BLOCK);
    take_battery(cursor, swipe);
    for (size_t i = 0; i < ACR_TRACKS; i++)
        take_length(cursor, &sent[i]);
}

static void split_dukpt(acr_cursor *cursor, acr_sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    swipe->dukpt = true;
    uint8_t options = acr_cursor_byte(cursor);
    for (size_t i = 0; i < ACR_TRACKS; i++)
        if (options & sent[i].layout->encrypted_option)
            sent[i].encrypted = acr_cursor_take(cursor, (size_t)sent[i].layout->dukpt_field + ACR_DUKPT_MAC_SIZE);
    take_battery(cursor, swipe);
    for (size_t i = 0; i < ACR_TRACKS; i++) {
        take_length(cursor, &sent[i]);
        if (options & sent[i].layout->masked_option)
            take_masked_copy(cursor, &sent[i]);
    }
    acr_cursor_copy(cursor, swipe->ksn, sizeof swipe->ksn);
}

/* Bytes after the last field are ignored, since other firmware may send more than we know of. */
static bool split_message(acr_cursor *cursor, acr_sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    uint8_t type = acr_cursor_byte(cursor);
    if (type == ACR_GOT_SWIPE_AES)
        split_aes(cursor, sent, swipe);
    else if (type == ACR_GOT_SWIPE_DUKPT)
        split_dukpt(cursor, sent, swipe);
    else
        return false;
    return !cursor->overrun;
}

acr_status acr_swipe_frame_split(const uint8_t *frame, size_t length, acr_sent_track sent[ACR_TRACKS], acr_swipe *swipe)
{
    if (!swipe)
        return ACR_ERR_ARG;
    memset(swipe, 0, sizeof *swipe);
    if (!frame)
        return ACR_ERR_ARG;
    if (!acr_frame_is_from(ACR_SENDER_READER, frame, length))
        return ACR_ERR_FORMAT;
    sent[0] = (acr_sent_track){.layout = acr_track_layout_of(0), .track = &swipe->track1};
    sent[1] = (acr_sent_track){.layout = acr_track_layout_of(1), .track = &swipe->track2};
    acr_cursor cursor = acr_cursor_over(frame + ACR_FRAME_HEADER, length - ACR_FRAME_OVERHEAD);
    if (split_message(&cursor, sent, swipe))
        return ACR_OK;
    acr_wipe(swipe, sizeof *swipe);
    return ACR_ERR_FORMAT;
}
