/* CCID messages (CCID 1.1, clause 6), as USB and the audio link carry them. */
#ifndef ACR_SLOT_CCID_MESSAGE_H
#define ACR_SLOT_CCID_MESSAGE_H

#include <acrkit/atr.h>
#include <acrkit/contact.h>

enum { ACR_CCID_HEADER = 10, ACR_CCID_MAX_PARAMETERS = 7 };

enum acr_ccid_type {
    ACR_CCID_NOTIFY_SLOT_CHANGE = 0x50,
    ACR_CCID_SET_PARAMETERS = 0x61,
    ACR_CCID_POWER_ON = 0x62,
    ACR_CCID_POWER_OFF = 0x63,
    ACR_CCID_GET_SLOT_STATUS = 0x65,
    ACR_CCID_ESCAPE = 0x6B,
    ACR_CCID_GET_PARAMETERS = 0x6C,
    ACR_CCID_RESET_PARAMETERS = 0x6D,
    ACR_CCID_XFR_BLOCK = 0x6F,
    ACR_CCID_DATA_BLOCK = 0x80,
    ACR_CCID_SLOT_STATUS = 0x81,
    ACR_CCID_PARAMETERS = 0x82,
    ACR_CCID_ESCAPE_ANSWER = 0x83
};

/* The header's last three bytes, in an answer. DETAIL is bChainParameter, bClockStatus or bProtocolNum. */
enum { ACR_CCID_STATUS, ACR_CCID_ERROR, ACR_CCID_DETAIL };

/* bStatus. */
enum {
    ACR_CCID_ICC_ACTIVE = 0x00,
    ACR_CCID_ICC_INACTIVE = 0x01,
    ACR_CCID_ICC_ABSENT = 0x02,
    ACR_CCID_FAILED = 0x40,
    ACR_CCID_MORE_TIME = 0x80
};

/* wLevelParameter and bChainParameter: a mask of the first two, or the last. */
enum { ACR_CCID_CHAIN_MORE = 0x01, ACR_CCID_CHAIN_CONTINUED = 0x02, ACR_CCID_CHAIN_NEXT = 0x10 };

typedef struct acr_ccid_message {
    uint8_t type, slot, sequence;
    uint8_t fields[3];
    const uint8_t *data;
    size_t length;
} acr_ccid_message;

/* Returns the message's length, or 0 if it does not fit. The data may already be in its place in `out`. */
size_t acr_ccid_build(const acr_ccid_message *message, uint8_t *out, size_t capacity);

/* False if the bytes are fewer than the header says; any more are ignored. `data` points into `bytes`. */
bool acr_ccid_parse(const uint8_t *bytes, size_t length, acr_ccid_message *message);

uint8_t acr_ccid_answer_type(uint8_t request_type);

/* The audio link numbers the same messages differently. The second is 0 for a type that is not a CCID message's. */
uint8_t acr_ccid_type_to_audio(uint8_t type);
uint8_t acr_ccid_type_from_audio(uint8_t audio_type);

bool acr_ccid_wants_time(const acr_ccid_message *answer);
bool acr_ccid_failed(const acr_ccid_message *answer);
acr_presence acr_ccid_presence(const acr_ccid_message *answer);

/* Returns the length; bProtocolNum is acr_ccid_protocol_number(). */
size_t acr_ccid_parameters_build(const acr_contact_parameters *parameters, uint8_t out[ACR_CCID_MAX_PARAMETERS]);
bool acr_ccid_parameters_parse(uint8_t protocol_number, const uint8_t *bytes, size_t length,
                               acr_contact_parameters *parameters);

/* What the ATR asks for under `protocol`, at the rate in force after the reset. Reserved values become defaults. */
acr_contact_parameters acr_ccid_parameters_of(const acr_atr *atr, acr_protocol protocol);

static inline uint8_t acr_ccid_protocol_number(acr_protocol protocol)
{
    return protocol == ACR_PROTOCOL_T1;
}

static inline acr_protocol acr_ccid_protocol(unsigned number)
{
    return number == 1 ? ACR_PROTOCOL_T1 : ACR_PROTOCOL_T0;
}

#endif
