#include "sdk/slot/ccid/ccid_message.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/messages.h"
#include "sdk/slot/iso7816/rate.h"

enum { COMMAND_STATUS = 0xC0, T0_PARAMETERS = 5, USES_CRC = 0x01, INVERSE = 0x02, T1_MARK = 0x10 };

static const struct {
    uint8_t type, audio_type, answer_type;
} types[] = {
    {.type = ACR_CCID_SET_PARAMETERS, .audio_type = ACR_ASK_ICC_SET_PARAMETERS, .answer_type = ACR_CCID_PARAMETERS},
    {.type = ACR_CCID_POWER_ON, .audio_type = ACR_ASK_ICC_POWER_ON, .answer_type = ACR_CCID_DATA_BLOCK},
    {.type = ACR_CCID_POWER_OFF, .audio_type = ACR_ASK_ICC_POWER_OFF, .answer_type = ACR_CCID_SLOT_STATUS},
    {.type = ACR_CCID_GET_SLOT_STATUS, .audio_type = ACR_ASK_ICC_SLOT_STATUS, .answer_type = ACR_CCID_SLOT_STATUS},
    {.type = ACR_CCID_ESCAPE, .audio_type = ACR_ASK_ICC_ESCAPE, .answer_type = ACR_CCID_ESCAPE_ANSWER},
    {.type = ACR_CCID_GET_PARAMETERS, .audio_type = ACR_ASK_ICC_GET_PARAMETERS, .answer_type = ACR_CCID_PARAMETERS},
    {.type = ACR_CCID_RESET_PARAMETERS, .audio_type = ACR_ASK_ICC_RESET_PARAMETERS, .answer_type = ACR_CCID_PARAMETERS},
    {.type = ACR_CCID_XFR_BLOCK, .audio_type = ACR_ASK_ICC_XFR_BLOCK, .answer_type = ACR_CCID_DATA_BLOCK},
    {.type = ACR_CCID_DATA_BLOCK, .audio_type = ACR_GOT_ICC_DATA_BLOCK},
    {.type = ACR_CCID_SLOT_STATUS, .audio_type = ACR_GOT_ICC_SLOT_STATUS},
    {.type = ACR_CCID_PARAMETERS, .audio_type = ACR_GOT_ICC_PARAMETERS},
    {.type = ACR_CCID_ESCAPE_ANSWER, .audio_type = ACR_GOT_ICC_ESCAPE},
};

size_t acr_ccid_build(const acr_ccid_message *message, uint8_t *out, size_t capacity)
{
    if (capacity < ACR_CCID_HEADER || message->length > capacity - ACR_CCID_HEADER)
        return 0;
    if (message->length)
        memmove(out + ACR_CCID_HEADER, message->data, message->length);
    out[0] = message->type;
    acr_store_le(out + 1, 4, (uint32_t)message->length);
    out[5] = message->slot;
    out[6] = message->sequence;
    memcpy(out + 7, message->fields, sizeof message->fields);
    return ACR_CCID_HEADER + message->length;
}

bool acr_ccid_parse(const uint8_t *bytes, size_t length, acr_ccid_message *message)
{
    acr_cursor cursor = acr_cursor_over(bytes, length);
    message->type = acr_cursor_byte(&cursor);
    message->length = acr_cursor_le(&cursor, 4);
    message->slot = acr_cursor_byte(&cursor);
    message->sequence = acr_cursor_byte(&cursor);
    acr_cursor_copy(&cursor, message->fields, sizeof message->fields);
    message->data = acr_cursor_take(&cursor, message->length);
    return !cursor.overrun;
}

uint8_t acr_ccid_answer_type(uint8_t request_type)
{
    for (size_t i = 0; i < ACR_COUNT(types); i++)
        if (types[i].type == request_type)
            return types[i].answer_type;
    return 0;
}

uint8_t acr_ccid_type_to_audio(uint8_t type)
{
    for (size_t i = 0; i < ACR_COUNT(types); i++)
        if (types[i].type == type)
            return types[i].audio_type;
    return 0;
}

uint8_t acr_ccid_type_from_audio(uint8_t audio_type)
{
    for (size_t i = 0; i < ACR_COUNT(types); i++)
        if (types[i].audio_type == audio_type)
            return types[i].type;
    return 0;
}

bool acr_ccid_wants_time(const acr_ccid_message *answer)
{
    return (answer->fields[ACR_CCID_STATUS] & COMMAND_STATUS) == ACR_CCID_MORE_TIME;
}

bool acr_ccid_failed(const acr_ccid_message *answer)
{
    return answer->fields[ACR_CCID_STATUS] & ACR_CCID_FAILED;
}

acr_presence acr_ccid_presence(const acr_ccid_message *answer)
{
    uint8_t status = answer->fields[ACR_CCID_STATUS];
    if (status & ACR_CCID_ICC_ABSENT)
        return ACR_CARD_ABSENT;
    return status & ACR_CCID_ICC_INACTIVE ? ACR_CARD_PRESENT : ACR_CARD_POWERED;
}

size_t acr_ccid_parameters_build(const acr_contact_parameters *parameters, uint8_t out[ACR_CCID_MAX_PARAMETERS])
{
    bool t1 = parameters->protocol == ACR_PROTOCOL_T1;
    out[0] = parameters->fi_di;
    out[1] =
        (uint8_t)((t1 ? T1_MARK : 0) | (t1 && parameters->crc ? USES_CRC : 0) | (parameters->inverse ? INVERSE : 0));
    out[2] = parameters->guard_time;
    out[3] = parameters->waiting;
    out[4] = parameters->clock_stop;
    out[5] = parameters->ifsc;
    out[6] = 0; /* bNadValue: these readers take no other */
    return t1 ? ACR_CCID_MAX_PARAMETERS : T0_PARAMETERS;
}

bool acr_ccid_parameters_parse(uint8_t protocol_number, const uint8_t *bytes, size_t length,
                               acr_contact_parameters *parameters)
{
    bool t1 = protocol_number == 1;
    if (protocol_number > 1 || length < (t1 ? ACR_CCID_MAX_PARAMETERS - 1 : T0_PARAMETERS)) /* bNadValue is not used */
        return false;
    *parameters = (acr_contact_parameters){.protocol = acr_ccid_protocol(protocol_number),
                                           .fi_di = bytes[0],
                                           .inverse = bytes[1] & INVERSE,
                                           .crc = t1 && bytes[1] & USES_CRC,
                                           .guard_time = bytes[2],
                                           .waiting = bytes[3],
                                           .clock_stop = bytes[4],
                                           .ifsc = t1 ? bytes[5] : 0};
    return true;
}

acr_contact_parameters acr_ccid_parameters_of(const acr_atr *atr, acr_protocol protocol)
{
    bool at_ta1 = atr->specific && !atr->implicit && atr->f && atr->d;
    acr_contact_parameters parameters = {.protocol = protocol,
                                         .fi_di = at_ta1 ? atr->fi_di : ACR_DEFAULT_FI_DI,
                                         .inverse = atr->inverse,
                                         .guard_time = atr->guard_time,
                                         .waiting = atr->wi ? atr->wi : 10,
                                         .clock_stop = atr->clock_stop};
    if (protocol == ACR_PROTOCOL_T1) {
        parameters.waiting = (uint8_t)(acr_min_size(atr->bwi, 9) << 4 | atr->cwi);
        parameters.crc = atr->crc;
        parameters.ifsc = atr->ifsc ? (uint8_t)acr_min_size(atr->ifsc, 254) : 32;
    }
    return parameters;
}

const char *acr_slot_error_text(acr_slot_error error)
{
    /* clang-format off */
#define ROW(name, text) {ACR_SLOT_ERROR_##name, #name ": " text}
    /* clang-format on */
    static const struct {
        acr_slot_error error;
        const char *text;
    } rows[] = {
        ROW(NONE, "no slot error"),
        ROW(CMD_NOT_SUPPORTED, "the reader does not know the command"),
        ROW(CMD_SLOT_BUSY, "the slot is still busy with another command"),
        ROW(PIN_CANCELLED, "PIN entry was cancelled"),
        ROW(PIN_TIMEOUT, "no PIN was entered in time"),
        ROW(BUSY_WITH_AUTO_SEQUENCE, "the reader is still activating the card"),
        ROW(DEACTIVATED_PROTOCOL, "the protocol has been switched off"),
        ROW(PROCEDURE_BYTE_CONFLICT, "the card sent a wrong T=0 procedure byte"),
        ROW(ICC_CLASS_NOT_SUPPORTED, "the reader cannot supply the card's voltage"),
        ROW(ICC_PROTOCOL_NOT_SUPPORTED, "the reader does not speak the card's protocol"),
        ROW(BAD_ATR_TCK, "the ATR's check byte is wrong"),
        ROW(BAD_ATR_TS, "the ATR's first byte is wrong"),
        ROW(HW_ERROR, "a hardware fault, such as a short circuit"),
        ROW(XFR_OVERRUN, "the card sent more than the reader can hold"),
        ROW(XFR_PARITY_ERROR, "a parity error between the reader and the card"),
        ROW(ICC_MUTE, "the card did not answer in time"),
        ROW(CMD_ABORTED, "the command was aborted"),
    };
    for (size_t i = 0; i < ACR_COUNT(rows); i++)
        if (rows[i].error == error)
            return rows[i].text;
    return error > 0 && error < 0x80 ? "BAD_PARAMETER: the reader refused the field at this offset of the message"
                                     : "UNLISTED: an error of the maker's own, or a reserved one";
}
