#include <acrkit/tlv.h>

#include "sdk/base/bytes.h"

enum { CONSTRUCTED = 0x20, LONG_TAG = 0x1F, TAG_GOES_ON = 0x80, LONG_LENGTH = 0x80, MAX_FIELD = 4 };

acr_tlv_cursor acr_tlv_begin(const uint8_t *bytes, size_t length)
{
    return (acr_tlv_cursor){.at = bytes, .left = length, .status = bytes || !length ? ACR_OK : ACR_ERR_ARG};
}

static bool is_filler(uint8_t byte)
{
    return byte == 0x00 || byte == 0xFF;
}

/* Erased memory leaves runs of FF, but GlobalPlatform and some payment cards also have tags that start with FF. */
static void skip_padding(acr_tlv_cursor *cursor)
{
    for (bool after_ff = false; cursor->left && is_filler(*cursor->at); cursor->at++, cursor->left--) {
        bool is_ff = *cursor->at == 0xFF;
        if (is_ff && !after_ff && cursor->left > 1 && !is_filler(cursor->at[1]))
            return;
        after_ff = is_ff;
    }
}

static acr_status take_object(acr_cursor *bytes, acr_tlv *object)
{
    uint32_t tag = acr_cursor_byte(bytes);
    bool constructed = tag & CONSTRUCTED, more = (tag & LONG_TAG) == LONG_TAG;
    for (size_t size = 1; more; size++) {
        if (size == MAX_FIELD)
            return ACR_ERR_LIMIT;
        tag = tag << 8 | acr_cursor_byte(bytes);
        more = tag & TAG_GOES_ON;
    }
    size_t length = acr_cursor_byte(bytes);
    if (length == LONG_LENGTH)
        return ACR_ERR_FORMAT;
    if (length > LONG_LENGTH + MAX_FIELD)
        return ACR_ERR_LIMIT;
    if (length > LONG_LENGTH)
        length = acr_cursor_be(bytes, length - LONG_LENGTH);
    const uint8_t *value = acr_cursor_take(bytes, length);
    if (bytes->overrun)
        return ACR_ERR_FORMAT;
    *object = (acr_tlv){.tag = tag, .constructed = constructed, .value = value, .length = length};
    return ACR_OK;
}

bool acr_tlv_next(acr_tlv_cursor *cursor, acr_tlv *object)
{
    if (cursor && !object)
        cursor->status = ACR_ERR_ARG;
    if (!cursor || cursor->status != ACR_OK)
        return false;
    skip_padding(cursor);
    if (!cursor->left)
        return false;
    acr_cursor bytes = acr_cursor_over(cursor->at, cursor->left);
    cursor->status = take_object(&bytes, object);
    if (cursor->status != ACR_OK)
        return false;
    cursor->at = bytes.at;
    cursor->left = bytes.left;
    return true;
}

bool acr_tlv_find(const uint8_t *bytes, size_t length, uint32_t tag, acr_tlv *object)
{
    if (!object)
        return false;
    acr_tlv_cursor levels[ACR_TLV_MAX_DEPTH];
    levels[0] = acr_tlv_begin(bytes, length);
    for (size_t depth = 1; depth;) {
        if (!acr_tlv_next(&levels[depth - 1], object))
            depth--;
        else if (object->tag == tag)
            return true;
        else if (object->constructed && depth < ACR_TLV_MAX_DEPTH)
            levels[depth++] = acr_tlv_begin(object->value, object->length);
    }
    *object = (acr_tlv){0};
    return false;
}
