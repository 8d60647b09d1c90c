#include "sdk/frames/sender.h"

#include "sdk/base/bytes.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"

enum { CCID_HEADER = 10 };

static bool is_between(uint8_t type, int first, int last)
{
    return type >= first && type <= last;
}

static bool is_ccid(const uint8_t *message, size_t length)
{
    return length >= CCID_HEADER && acr_load_le(message + 1, 4) == length - CCID_HEADER;
}

static acr_sender reader_if(bool condition)
{
    return condition ? ACR_SENDER_READER : ACR_SENDER_PHONE;
}

/* A firmware version is text, and what the phone sends under its number starts with a few seconds of timeout. */
static acr_sender firmware_or_apdu(const uint8_t *message, size_t length)
{
    for (size_t i = 1; i < length; i++)
        if (message[i] > '~' || (message[i] < ' ' && (i == 1 || message[i] != 0)))
            return ACR_SENDER_PHONE;
    return ACR_SENDER_READER;
}

static acr_sender sender_by_form(const uint8_t *message, size_t length)
{
    uint8_t type = message[0];
    switch (type) {
    case ACR_GOT_STATUS: /* or PiccPowerOn */
        return length == 3 || length == 4 ? reader_if(length == 4) : ACR_SENDER_UNKNOWN;
    case ACR_GOT_FIRMWARE: /* or PiccTransmit */
        return firmware_or_apdu(message, length);
    case ACR_GOT_RESULT: /* or PiccPowerOff */
        return reader_if(length > 1);
    case ACR_GOT_PICC_RESPONSE: /* or SetParameters */
        return reader_if(!is_ccid(message, length));
    default:
        break;
    }
    if (is_between(type, ACR_GOT_SWIPE_AES, ACR_GOT_SWIPE_NOTICE) || type == ACR_GOT_PICC_ATR ||
        is_between(type, ACR_GOT_CUSTOM_ID, ACR_GOT_TRACK_OPTIONS) ||
        is_between(type, ACR_GOT_ICC_DATA_BLOCK, ACR_GOT_ICC_ESCAPE))
        return ACR_SENDER_READER;
    if (is_between(type, ACR_ASK_SLEEP, ACR_ASK_DEVICE_ID) || type == ACR_ASK_PICC_RF_CONFIG ||
        is_between(type, ACR_ASK_ICC_POWER_ON, ACR_ASK_ICC_XFR_BLOCK) ||
        is_between(type, ACR_ASK_SET_TRACK_OPTIONS, ACR_ASK_TRACK_OPTIONS))
        return ACR_SENDER_PHONE;
    return ACR_SENDER_UNKNOWN;
}

acr_sender acr_frame_expected_sender(const uint8_t *frame, size_t length, acr_sender otherwise)
{
    acr_sender sender = sender_by_form(frame + ACR_FRAME_HEADER, length - ACR_FRAME_OVERHEAD);
    return sender != ACR_SENDER_UNKNOWN ? sender : otherwise;
}

acr_sender acr_frame_sender(const uint8_t *frame, size_t length, acr_sender expected)
{
    acr_sender other = reader_if(expected != ACR_SENDER_READER);
    if (acr_frame_is_from(expected, frame, length))
        return expected;
    return acr_frame_is_from(other, frame, length) ? other : ACR_SENDER_UNKNOWN;
}
