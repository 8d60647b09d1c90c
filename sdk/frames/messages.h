/* The message types and Result codes of the audio protocol. A number means different things in the two directions. */
#ifndef ACR_FRAMES_MESSAGES_H
#define ACR_FRAMES_MESSAGES_H

#include <acrkit/base.h>

enum acr_request_type {
    ACR_ASK_SLEEP = 0x63,
    ACR_ASK_DUKPT_OPTION = 0x6A,
    ACR_ASK_CUSTOM_ID = 0x6B,
    ACR_ASK_SET_SLEEP_TIMEOUT = 0x6C,
    ACR_ASK_STATUS = 0x6E,
    ACR_ASK_FIRMWARE = 0x6F,
    ACR_ASK_CHALLENGE = 0x70,
    ACR_ASK_AUTHENTICATE = 0x71,
    ACR_ASK_SET_MASTER_KEY = 0x72,
    ACR_ASK_SET_AES_KEY = 0x73,
    ACR_ASK_SET_CUSTOM_ID = 0x74,
    ACR_ASK_SET_DUKPT_OPTION = 0x75,
    ACR_ASK_INIT_DUKPT = 0x76,
    ACR_ASK_DEVICE_ID = 0x77,
    ACR_ASK_PICC_POWER_ON = 0x80,
    ACR_ASK_PICC_TRANSMIT = 0x81,
    ACR_ASK_PICC_POWER_OFF = 0x82,
    ACR_ASK_PICC_RF_CONFIG = 0x83,
    ACR_ASK_ICC_SET_PARAMETERS = 0xA1,
    ACR_ASK_ICC_POWER_ON = 0xA2,
    ACR_ASK_ICC_POWER_OFF = 0xA3,
    ACR_ASK_ICC_SLOT_STATUS = 0xA5,
    ACR_ASK_ICC_ESCAPE = 0xAB,
    ACR_ASK_ICC_GET_PARAMETERS = 0xAC,
    ACR_ASK_ICC_RESET_PARAMETERS = 0xAD,
    ACR_ASK_ICC_XFR_BLOCK = 0xAF,
    ACR_ASK_SET_TRACK_OPTIONS = 0xFB,
    ACR_ASK_TRACK_OPTIONS = 0xFC
};

enum acr_answer_type {
    ACR_GOT_SWIPE_AES = 0x50,
    ACR_GOT_SWIPE_DUKPT = 0x51,
    ACR_GOT_SWIPE_NOTICE = 0x59,
    ACR_GOT_STATUS = 0x80,
    ACR_GOT_FIRMWARE = 0x81,
    ACR_GOT_RESULT = 0x82,
    ACR_GOT_CUSTOM_ID = 0x90,
    ACR_GOT_DUKPT_OPTION = 0x91,
    ACR_GOT_CHALLENGE = 0x92,
    ACR_GOT_PROOF = 0x93,
    ACR_GOT_DEVICE_ID = 0x94,
    ACR_GOT_TRACK_OPTIONS = 0x95,
    ACR_GOT_PICC_ATR = 0xA0,
    ACR_GOT_PICC_RESPONSE = 0xA1,
    ACR_GOT_ICC_DATA_BLOCK = 0xB0,
    ACR_GOT_ICC_SLOT_STATUS = 0xB1,
    ACR_GOT_ICC_PARAMETERS = 0xB2,
    ACR_GOT_ICC_ESCAPE = 0xB3
};

enum acr_result_code {
    ACR_RESULT_SUCCESS = 0x00,
    ACR_RESULT_NO_CARD = 0xF6,
    ACR_RESULT_VERIFICATION_FAILED = 0xF7,
    ACR_RESULT_FLASH_CORRUPT = 0xF8,
    ACR_RESULT_DUKPT_CORRUPT = 0xF9,
    ACR_RESULT_DUKPT_SPENT = 0xFA,
    ACR_RESULT_UNKNOWN = 0xFB,
    ACR_RESULT_BAD_START_BYTE = 0xFC,
    ACR_RESULT_BAD_CHECKSUM = 0xFD,
    ACR_RESULT_BAD_PARAMETER = 0xFE,
    ACR_RESULT_BAD_COMMAND = 0xFF
};

enum { ACR_MIN_SLEEP_SECONDS = 4, ACR_MAX_SLEEP_SECONDS = 20 };

/* The status that a Result code stands for. */
acr_status acr_result_status(uint8_t code);

static inline bool acr_is_result(const uint8_t *message, size_t length)
{
    return length >= 2 && message[0] == ACR_GOT_RESULT;
}

/* Whether this Result says that a frame of ours arrived damaged. */
static inline bool acr_is_refusal(const uint8_t *message, size_t length)
{
    return acr_is_result(message, length) &&
           (message[1] == ACR_RESULT_BAD_CHECKSUM || message[1] == ACR_RESULT_BAD_START_BYTE);
}

/* Whether this is a Result that a reader may send unasked, when it cannot encrypt a swipe. */
static inline bool acr_may_stand_for_swipe(const uint8_t *message, size_t length)
{
    return acr_is_result(message, length) && message[1] >= ACR_RESULT_FLASH_CORRUPT &&
           message[1] <= ACR_RESULT_DUKPT_SPENT;
}

#endif
