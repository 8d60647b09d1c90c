/* A virtual DESFire EV1 with one application, 000001, and in it one free data file, 01. It has no keys. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contactless/tag.h"

enum { APPLICATION = 1, FILE_NUMBER = 1, FILE_SIZE = 256, FRAME_DATA = 59, VERSION_PART = 7, UID_AT = 14 };
enum {
    WRITE_DATA = 0x3D,
    SELECT = 0x5A,
    GET_VERSION = 0x60,
    LIST_APPLICATIONS = 0x6A,
    LIST_FILES = 0x6F,
    READ_DATA = 0xBD
};
enum {
    DONE = 0x00,
    ILLEGAL = 0x1C,
    WRONG_LENGTH = 0x7E,
    DENIED = 0x9D,
    NO_APPLICATION = 0xA0,
    MORE = 0xAF,
    BOUNDARY = 0xBE,
    ABORTED = 0xCA,
    NO_FILE = 0xF0
};

typedef struct desfire_session {
    uint32_t application;
    uint8_t pending; /* the command that an additional frame continues */
    size_t at, end;
} desfire_session;

static const uint8_t ats[] = {0x06, 0x75, 0x77, 0x81, 0x02, 0x80};
static const uint8_t version[] = {0x04, 0x01, 0x01, 0x01, 0x00, 0x16, 0x05, 0x04, 0x01, 0x01, 0x01, 0x04, 0x16, 0x05,
                                  0x04, 0xD1, 0xE2, 0xF3, 0x04, 0x15, 0x26, 0x00, 0x00, 0x00, 0x00, 0x01, 0x10, 0x20};

static void format(acr_sim_card *card)
{
    memset(card->stored, 0, FILE_SIZE);
}

static size_t reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR])
{
    (void)card;
    return acr_sim_tag_atr(ats + 5, 1, atr);
}

static size_t answer(uint8_t *response, size_t length, unsigned status)
{
    return acr_sim_sw(response, length, 0x9100 | status);
}

/* Moves one frame of the session's range. */
static size_t go_on(acr_sim_card *card, uint8_t code, acr_cursor data, uint8_t *response)
{
    desfire_session *session = card->session;
    size_t left = session->end - session->at, count = 0;
    if (data.left > (code == WRITE_DATA ? left : 0))
        return answer(response, 0, WRONG_LENGTH);
    if (code == WRITE_DATA) {
        memcpy(card->stored + session->at, data.at, data.left);
        session->at += data.left;
    } else {
        count = acr_min_size(left, code == GET_VERSION && session->at < UID_AT ? VERSION_PART : FRAME_DATA);
        memcpy(response, (code == GET_VERSION ? version : card->stored) + session->at, count);
        session->at += count;
    }
    session->pending = session->at < session->end ? code : 0;
    return answer(response, count, session->pending ? MORE : DONE);
}

static unsigned open_range(desfire_session *session, uint8_t code, acr_cursor *data)
{
    uint8_t file = acr_cursor_byte(data);
    uint32_t offset = acr_cursor_le(data, 3), length = acr_cursor_le(data, 3);
    if (data->overrun || (code == WRITE_DATA && !length))
        return WRONG_LENGTH;
    if (!session->application || file != FILE_NUMBER)
        return session->application ? NO_FILE : DENIED;
    session->at = offset;
    session->end = length ? offset + length : FILE_SIZE;
    return offset >= FILE_SIZE || session->end > FILE_SIZE ? BOUNDARY : DONE;
}

static unsigned select_application(desfire_session *session, acr_cursor data)
{
    if (data.left != 3)
        return WRONG_LENGTH;
    uint32_t id = acr_cursor_le(&data, 3);
    session->application = id == APPLICATION ? id : 0;
    return id == session->application ? DONE : NO_APPLICATION;
}

static size_t start(acr_sim_card *card, uint8_t code, acr_cursor data, uint8_t *response)
{
    desfire_session *session = card->session;
    unsigned status;
    switch (code) {
    case GET_VERSION:
        session->at = 0;
        session->end = sizeof version;
        return go_on(card, code, data, response);
    case SELECT:
        return answer(response, 0, select_application(session, data));
    case LIST_APPLICATIONS:
        acr_store_le(response, 3, APPLICATION);
        return session->application ? answer(response, 0, DENIED) : answer(response, 3, DONE);
    case LIST_FILES:
        response[0] = FILE_NUMBER;
        return session->application ? answer(response, 1, DONE) : answer(response, 0, DENIED);
    case READ_DATA:
    case WRITE_DATA:
        status = open_range(session, code, &data);
        return status == DONE ? go_on(card, code, data, response) : answer(response, 0, status);
    default:
        return answer(response, 0, ILLEGAL);
    }
}

static size_t transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response)
{
    desfire_session *session = card->session;
    if (acr_sim_tag_is_get_data(command, length))
        return acr_sim_tag_get_data(command, version + UID_AT, 7, ats, response);
    if (command[0] != 0x90)
        return acr_sim_sw(response, 0, command[0] == 0xFF ? ACR_SIM_FAILED : command[1] == 0xA4 ? 0x6A82 : 0x6D00);
    uint8_t pending = session->pending;
    session->pending = 0;
    size_t count = length > 5 ? command[4] : 0;
    if (length != (count ? 6 + count : 5) || count > FRAME_DATA)
        return answer(response, 0, WRONG_LENGTH);
    acr_cursor data = acr_cursor_over(command + 5, count);
    if (pending)
        return command[1] == MORE ? go_on(card, pending, data, response) : answer(response, 0, ABORTED);
    return start(card, command[1], data, response);
}

const acr_sim_card_kind acr_sim_desfire = {"desfire", ACR_SIM_TYPE_A, NULL,    FILE_SIZE, sizeof(desfire_session),
                                           format,    reset,          transmit};
