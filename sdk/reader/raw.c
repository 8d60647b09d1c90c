/* Any request, as the app spells it. */
#include <acrkit/reader.h>

#include "sdk/base/bytes.h"
#include "sdk/link/exchange.h"

enum {
    CCID_HEADER = 10,
    CCID_SEQUENCE_AT = 6,
    CCID_STATUS_AT = 7,
    CCID_COMMAND_BITS = 0xC0,
    CCID_MORE_TIME = 0x80,
    CCID_WORK_MS = 2000
};

typedef struct known_request {
    uint8_t type, answer_type;
    bool repeatable;
    bool switches_power; /* of the card, behind the back of any card handle */
} known_request;

static const known_request known_requests[] = {
    {.type = ACR_ASK_DUKPT_OPTION, .answer_type = ACR_GOT_DUKPT_OPTION, .repeatable = true},
    {.type = ACR_ASK_CUSTOM_ID, .answer_type = ACR_GOT_CUSTOM_ID, .repeatable = true},
    {.type = ACR_ASK_SET_SLEEP_TIMEOUT, .answer_type = ACR_GOT_RESULT, .repeatable = true},
    {.type = ACR_ASK_STATUS, .answer_type = ACR_GOT_STATUS, .repeatable = true},
    {.type = ACR_ASK_FIRMWARE, .answer_type = ACR_GOT_FIRMWARE, .repeatable = true},
    {.type = ACR_ASK_DEVICE_ID, .answer_type = ACR_GOT_DEVICE_ID, .repeatable = true},
    {.type = ACR_ASK_TRACK_OPTIONS, .answer_type = ACR_GOT_TRACK_OPTIONS, .repeatable = true},
    {.type = ACR_ASK_PICC_POWER_ON, .answer_type = ACR_GOT_PICC_ATR, .repeatable = true, .switches_power = true},
    {.type = ACR_ASK_PICC_TRANSMIT, .answer_type = ACR_GOT_PICC_RESPONSE},
    {.type = ACR_ASK_PICC_POWER_OFF, .answer_type = ACR_GOT_RESULT, .repeatable = true, .switches_power = true},
    {.type = ACR_ASK_PICC_RF_CONFIG, .answer_type = ACR_GOT_RESULT, .repeatable = true},
    {.type = ACR_ASK_ICC_POWER_ON, .answer_type = ACR_GOT_ICC_DATA_BLOCK, .repeatable = true, .switches_power = true},
    {.type = ACR_ASK_ICC_POWER_OFF, .answer_type = ACR_GOT_ICC_SLOT_STATUS, .repeatable = true, .switches_power = true},
    {.type = ACR_ASK_ICC_SLOT_STATUS, .answer_type = ACR_GOT_ICC_SLOT_STATUS, .repeatable = true},
    {.type = ACR_ASK_ICC_GET_PARAMETERS, .answer_type = ACR_GOT_ICC_PARAMETERS, .repeatable = true},
};

static known_request look_up(uint8_t type)
{
    for (size_t i = 0; i < ACR_COUNT(known_requests); i++)
        if (known_requests[i].type == type)
            return known_requests[i];
    return (known_request){.type = type, .answer_type = ACR_GOT_ANYTHING};
}

static acr_verdict judge(const acr_request *request, const acr_message *answer)
{
    uint8_t type = answer->bytes[0];
    if (type < ACR_GOT_ICC_DATA_BLOCK || type > ACR_GOT_ICC_ESCAPE || answer->length < CCID_HEADER ||
        request->length < CCID_HEADER)
        return ACR_VERDICT_TAKE;
    if (answer->bytes[CCID_SEQUENCE_AT] != request->message[CCID_SEQUENCE_AT])
        return ACR_VERDICT_IGNORE;
    return (answer->bytes[CCID_STATUS_AT] & CCID_COMMAND_BITS) == CCID_MORE_TIME ? ACR_VERDICT_MORE_TIME
                                                                                 : ACR_VERDICT_TAKE;
}

static uint32_t work_ms(const known_request *known, const uint8_t *message, size_t length)
{
    if ((known->type == ACR_ASK_PICC_POWER_ON || known->type == ACR_ASK_PICC_TRANSMIT) && length > 1)
        return message[1] * 1000U; /* its own timeout, in seconds */
    if (!known->repeatable)
        return ACR_FOREVER;
    return known->type == ACR_ASK_ICC_POWER_ON ? CCID_WORK_MS : 0;
}

static acr_status exchange(acr_reader *reader, const uint8_t *message, size_t length, acr_message *answer)
{
    if (message[0] == ACR_ASK_SLEEP && length == 1) {
        acr_status status = acr_reader_sleep(reader);
        *answer = (acr_message){.length = 2, .bytes = {ACR_GOT_RESULT, ACR_RESULT_SUCCESS}};
        return status;
    }
    known_request known = look_up(message[0]);
    acr_request request = {.message = message,
                           .length = length,
                           .answer_type = known.answer_type,
                           .repeatable = known.repeatable,
                           .work_ms = work_ms(&known, message, length),
                           .judge = judge};
    if (known.switches_power)
        acr_peer_end_session(reader);
    acr_status status = acr_link_exchange(reader, &request, answer);
    return answer->length ? ACR_OK : status;
}

acr_status acr_reader_request(acr_reader *reader, const uint8_t *message, size_t length, uint8_t *answer,
                              size_t capacity, size_t *answer_length)
{
    if (!message || !length || !answer || !answer_length)
        return ACR_ERR_ARG;
    *answer_length = 0;
    if (capacity < ACR_MAX_FRAME)
        return ACR_ERR_BUFFER; /* before anything is sent, as the answer could not be had again */
    acr_status status = acr_link_begin(reader);
    if (status != ACR_OK)
        return status;
    acr_message heard;
    status = exchange(reader, message, length, &heard);
    acr_link_end(reader);
    if (status == ACR_OK)
        status = acr_bytes_give(heard.bytes, heard.length, answer, capacity, answer_length);
    acr_wipe(&heard, sizeof heard);
    return status;
}
