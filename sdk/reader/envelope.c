#include "sdk/reader/envelope.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { VERSION = 1, HEADER = 10 };

_Static_assert(HEADER + 1 + ACR_MAX_INJECTION <= ACR_MAX_PROVISION_MESSAGE, "the longest request must fit");

size_t acr_envelope_write(const acr_envelope *envelope, uint8_t out[ACR_MAX_PROVISION_MESSAGE])
{
    out[0] = (uint8_t)envelope->kind;
    out[1] = VERSION;
    acr_store_be(out + 2, 2, envelope->number);
    acr_store_be(out + 4, 4, envelope->session);
    acr_store_be(out + 8, 2, envelope->status);
    memcpy(out + HEADER, envelope->message, envelope->length);
    return HEADER + envelope->length;
}

acr_status acr_envelope_read(const uint8_t *bytes, size_t length, acr_envelope *envelope)
{
    acr_cursor cursor = acr_cursor_over(bytes, length);
    uint8_t kind = acr_cursor_byte(&cursor), version = acr_cursor_byte(&cursor);
    if (kind != ACR_ENVELOPE_REQUEST && kind != ACR_ENVELOPE_REQUEST_AFTER_SLEEP && kind != ACR_ENVELOPE_REPLY)
        return ACR_ERR_FORMAT;
    if (version != VERSION)
        return version > VERSION ? ACR_ERR_VERSION : ACR_ERR_FORMAT;
    *envelope = (acr_envelope){.kind = (acr_envelope_kind)kind};
    envelope->number = (uint16_t)acr_cursor_be(&cursor, 2);
    envelope->session = acr_cursor_be(&cursor, 4);
    envelope->status = (acr_status)acr_cursor_be(&cursor, 2);
    envelope->length = cursor.left;
    if (cursor.overrun || envelope->length > sizeof envelope->message)
        return ACR_ERR_FORMAT;
    acr_cursor_copy(&cursor, envelope->message, envelope->length);
    return ACR_OK;
}

bool acr_envelope_may_report(acr_status status)
{
    bool about_caller = status <= ACR_ERR_STATE || status == ACR_ERR_FORMAT || status == ACR_ERR_VERSION;
    return status == ACR_ERR_SESSION_ENDED || (!about_caller && status < ACR_ERR_NO_KEY);
}
