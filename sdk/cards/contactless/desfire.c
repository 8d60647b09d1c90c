#include <acrkit/desfire.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/command.h"
#include "sdk/slot/guard.h"

enum {
    WRAPPED = 0x90,
    GET_VERSION = 0x60,
    SELECT_APPLICATION = 0x5A,
    DONE = 0x9100,
    MORE = DONE | ACR_DESFIRE_ADDITIONAL_FRAME,
    MAX_LC = 255,
    MAX_LE = 256,
    FRAME_DATA = 54, /* what the wrapping and the radio's own framing leave of the card's 64-byte buffer */
    MAC_SIZE = 8
};

static size_t wrap(uint8_t code, const uint8_t *data, size_t length, uint8_t *apdu)
{
    const uint8_t header[] = {WRAPPED, code, 0, 0, (uint8_t)length};
    memcpy(apdu, header, sizeof header);
    if (!length)
        return sizeof header;
    memcpy(apdu + sizeof header, data, length);
    apdu[sizeof header + length] = 0;
    return sizeof header + length + 1;
}

acr_status acr_desfire_send_frame(acr_card *card, uint8_t code, const uint8_t *data, size_t data_length, uint8_t *out,
                                  size_t capacity, size_t *out_length, bool *more)
{
    if (data_length > MAX_LC || (data_length && !data) || (capacity && !out) || !out_length || !more)
        return ACR_ERR_ARG;
    uint8_t apdu[5 + MAX_LC + 1], response[MAX_LE + 2];
    size_t length = *out_length = 0;
    acr_status status = acr_guard_transmit(
        card,
        code == GET_VERSION || code == SELECT_APPLICATION || code == ACR_DESFIRE_ADDITIONAL_FRAME ? ACR_READS
                                                                                                  : ACR_CHANGES,
        true, apdu, wrap(code, data, data_length, apdu), response, sizeof response, &length);
    *more = status == ACR_OK && card->sw == MORE;
    if (status == ACR_ERR_BUFFER)
        status = ACR_ERR_PROTOCOL;
    else if (status == ACR_OK && card->sw != DONE && !*more)
        status = ACR_ERR_CARD;
    else if (status == ACR_OK)
        status = acr_bytes_give(response, length - 2, out, capacity, out_length);
    acr_wipe(apdu, sizeof apdu);
    acr_wipe(response, sizeof response);
    return status;
}

/* An empty additional frame in answer to a challenge would count as a failed authentication. */
static bool is_authentication(uint8_t code)
{
    static const uint8_t codes[] = {0x0A, 0x1A, 0xAA, 0x71, 0x77};
    return memchr(codes, code, sizeof codes) != NULL;
}

static acr_status converse(acr_card *card, uint8_t code, acr_cursor data, uint8_t *out, size_t capacity, size_t *total)
{
    for (bool more = true; more; code = ACR_DESFIRE_ADDITIONAL_FRAME) {
        size_t sent = acr_min_size(data.left, FRAME_DATA), got = 0;
        const uint8_t *part = sent ? acr_cursor_take(&data, sent) : NULL;
        acr_status status =
            acr_desfire_send_frame(card, code, part, sent, out ? out + *total : NULL, capacity - *total, &got, &more);
        if (status != ACR_OK)
            return status;
        if (more && !sent && !got && code == ACR_DESFIRE_ADDITIONAL_FRAME)
            return ACR_ERR_PROTOCOL; /* it would never end */
        *total += got;
    }
    return data.left ? ACR_ERR_PROTOCOL : ACR_OK;
}

acr_status acr_desfire_command(acr_card *card, uint8_t code, const uint8_t *data, size_t data_length, uint8_t *out,
                               size_t capacity, size_t *out_length)
{
    if (is_authentication(code) || (data_length && !data) || !out_length)
        return ACR_ERR_ARG;
    size_t total = *out_length = 0;
    acr_status status = acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    status = converse(card, code, acr_cursor_over(data, data_length), out, capacity, &total);
    if (status == ACR_OK)
        *out_length = total;
    return acr_card_end(card, status);
}

acr_status acr_desfire_get_version(acr_card *card, uint8_t version[ACR_DESFIRE_VERSION_SIZE])
{
    if (!version)
        return ACR_ERR_ARG;
    uint8_t answer[ACR_DESFIRE_VERSION_SIZE + MAC_SIZE]; /* an authenticated card appends a MAC */
    size_t length = 0;
    acr_status status = acr_desfire_command(card, GET_VERSION, NULL, 0, answer, sizeof answer, &length);
    if (status == ACR_ERR_BUFFER || (status == ACR_OK && length < ACR_DESFIRE_VERSION_SIZE))
        return ACR_ERR_PROTOCOL;
    if (status == ACR_OK)
        memcpy(version, answer, ACR_DESFIRE_VERSION_SIZE);
    return status;
}

acr_status acr_desfire_select_application(acr_card *card, uint32_t aid)
{
    if (aid >> 24)
        return ACR_ERR_ARG;
    uint8_t id[3];
    size_t length = 0;
    acr_store_le(id, sizeof id, aid);
    acr_status status = acr_desfire_command(card, SELECT_APPLICATION, id, sizeof id, NULL, 0, &length);
    return status == ACR_ERR_BUFFER ? ACR_ERR_PROTOCOL : status;
}
