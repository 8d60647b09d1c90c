/* NDEF on an NFC Forum type 2 tag: a capability container in page 3, then a list of TLVs. */
#include <acrkit/ultralight.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/contactless/tag.h"
#include "sdk/cards/ndef/ndef.h"

enum { PAGE = ACR_ULTRALIGHT_PAGE_SIZE, WINDOW = 16, LOCK_AT = 10, CONTAINER_AT = 12, DATA_AT = 16 };
enum { MAGIC = 0xE1, VERSION = 0x10, REACHABLE = 256 * PAGE, STATIC_PAGES = 16 };
enum { NULL_TLV = 0x00, LOCK_TLV = 0x01, MEMORY_TLV = 0x02, NDEF_TLV = 0x03, LAST_TLV = 0xFE, LONG_LENGTH = 0xFF };

/* Reads through a window of four pages. After a failure it gives zeros, and keeps the status. */
typedef struct type2_tag {
    acr_card *card;
    acr_status status;
    uint8_t window[WINDOW];
    size_t window_at, window_length;
    size_t end; /* of the bytes that a message may use */
    uint16_t locks;
    bool writable;
    uint8_t first_length_byte;
    size_t length_at, message_at, message_length;
} type2_tag;

static uint8_t byte_at(type2_tag *tag, size_t at)
{
    if (tag->status == ACR_OK && at >= tag->end)
        tag->status = ACR_ERR_FORMAT;
    if (tag->status == ACR_OK && at - tag->window_at >= tag->window_length) {
        tag->window_at = at - at % PAGE;
        tag->window_length = acr_min_size(WINDOW, (tag->end - tag->window_at + PAGE - 1) / PAGE * PAGE);
        tag->status = acr_tag_read_pages(tag->card, (uint32_t)(at / PAGE), tag->window, tag->window_length);
    }
    return tag->status == ACR_OK ? tag->window[at - tag->window_at] : 0;
}

static size_t two_bytes_at(type2_tag *tag, size_t at)
{
    size_t high = byte_at(tag, at);
    return high << 8 | byte_at(tag, at + 1);
}

/* Lock bits and reserved bytes lie after the data on all common tags. Where they lie within it, we stop short. */
static void avoid_reserved(type2_tag *tag, size_t value_at)
{
    size_t position = byte_at(tag, value_at), page_bits = byte_at(tag, value_at + 2) & 0x0F;
    size_t reserved = ((position >> 4) << page_bits) + (position & 0x0F);
    if (reserved >= DATA_AT)
        tag->end = acr_min_size(tag->end, reserved - reserved % PAGE);
}

static acr_status find_message(type2_tag *tag)
{
    for (size_t at = DATA_AT; at < tag->end && tag->status == ACR_OK;) {
        uint8_t type = byte_at(tag, at++);
        if (type == LAST_TLV)
            break;
        if (type == NULL_TLV)
            continue;
        tag->length_at = at;
        size_t length = tag->first_length_byte = byte_at(tag, at++);
        if (length == LONG_LENGTH) {
            length = two_bytes_at(tag, at);
            at += 2;
        }
        tag->message_at = at;
        tag->message_length = length;
        if (type == NDEF_TLV)
            return tag->status;
        if ((type == LOCK_TLV || type == MEMORY_TLV) && length == 3)
            avoid_reserved(tag, at);
        at += length;
    }
    return tag->status == ACR_OK ? ACR_ERR_NO_NDEF : tag->status;
}

/* A container that claims too much would lead a message into an Ultralight C's lock bits and key. */
static size_t end_of_data(const acr_card *card)
{
    acr_kind kind = acr_kind_from_atr(ACR_SLOT_CONTACTLESS, card->atr, card->atr_length);
    return kind == ACR_KIND_ULTRALIGHT_C ? DATA_AT + ACR_NDEF_ULTRALIGHT_C_DATA : REACHABLE;
}

static acr_status open_tag(acr_card *card, type2_tag *tag)
{
    *tag = (type2_tag){.card = card, .end = REACHABLE};
    tag->locks = byte_at(tag, LOCK_AT);
    tag->locks |= (uint16_t)(byte_at(tag, LOCK_AT + 1) << 8);
    if (byte_at(tag, CONTAINER_AT) != MAGIC || (byte_at(tag, CONTAINER_AT + 1) & 0xF0) != VERSION)
        return tag->status == ACR_OK ? ACR_ERR_NO_NDEF : tag->status;
    uint8_t access = byte_at(tag, CONTAINER_AT + 3);
    tag->end = acr_min_size(DATA_AT + byte_at(tag, CONTAINER_AT + 2) * 8U, end_of_data(card));
    tag->writable = !(access & 0x0F);
    return access & 0xF0 ? ACR_ERR_PROTECTED : find_message(tag);
}

acr_status acr_ndef_type2_read(acr_card *card, uint8_t *message, size_t capacity, size_t *length)
{
    type2_tag tag;
    acr_status status = open_tag(card, &tag);
    if (status != ACR_OK)
        return status;
    if (tag.message_at + tag.message_length > tag.end)
        return ACR_ERR_FORMAT;
    *length = tag.message_length;
    if (*length > capacity)
        return ACR_ERR_BUFFER;
    for (size_t i = 0; i < *length; i++)
        message[i] = byte_at(&tag, tag.message_at + i);
    return tag.status;
}

/* Lays the new TLV out in `image`, at its addresses on the tag, and returns the end of its last page. */
static size_t lay_out(type2_tag *tag, const uint8_t *message, size_t length, uint8_t image[REACHABLE])
{
    for (size_t at = tag->length_at - tag->length_at % PAGE; at < tag->length_at; at++)
        image[at] = byte_at(tag, at);
    image[tag->length_at] = (uint8_t)acr_min_size(length, LONG_LENGTH);
    if (length >= LONG_LENGTH)
        acr_store_be(image + tag->length_at + 1, 2, (uint32_t)length);
    if (length)
        memcpy(image + tag->message_at, message, length);
    size_t end = tag->message_at + length;
    if (end < tag->end)
        image[end++] = LAST_TLV;
    return (end + PAGE - 1) / PAGE * PAGE;
}

static bool is_locked(const type2_tag *tag, size_t start, size_t end)
{
    for (size_t page = start / PAGE; page < end / PAGE && page < STATIC_PAGES; page++)
        if (tag->locks >> page & 1)
            return true;
    return false;
}

/* The page with the length's first byte goes on twice: first saying "empty", and last of all in earnest. */
static acr_status write_image(type2_tag *tag, const uint8_t *image, size_t end, size_t *written)
{
    size_t first = tag->length_at - tag->length_at % PAGE;
    uint8_t emptied[PAGE];
    memcpy(emptied, image + first, PAGE);
    emptied[tag->length_at % PAGE] = 0;
    acr_status status = is_locked(tag, first, end) ? ACR_ERR_PROTECTED : tag->status;
    if (status == ACR_OK && tag->first_length_byte)
        status = acr_tag_write(tag->card, (uint32_t)(first / PAGE), emptied, PAGE);
    bool singly = false;
    for (size_t at = first + PAGE; at < end && status == ACR_OK; at += WINDOW) {
        size_t part = acr_min_size(WINDOW, end - at);
        status = acr_tag_write_pages(tag->card, (uint32_t)(at / PAGE), image + at, part, &singly);
        if (status == ACR_OK && at + part > tag->message_at)
            *written = at + part - tag->message_at;
    }
    return status == ACR_OK ? acr_tag_write(tag->card, (uint32_t)(first / PAGE), image + first, PAGE) : status;
}

acr_status acr_ndef_type2_write(acr_card *card, const uint8_t *message, size_t length, size_t *written)
{
    type2_tag tag;
    acr_status status = open_tag(card, &tag);
    if (status != ACR_OK || !tag.writable)
        return status == ACR_OK ? ACR_ERR_PROTECTED : status;
    tag.message_at = tag.length_at + (length < LONG_LENGTH ? 1 : 3);
    if (tag.message_at + length > tag.end)
        return ACR_ERR_NO_ROOM;
    uint8_t image[REACHABLE] = {0};
    status = write_image(&tag, image, lay_out(&tag, message, length, image), written);
    *written = status == ACR_OK ? length : acr_min_size(*written, length);
    return status;
}

/* The container goes on last, so that a tag that is pulled away is still blank. */
acr_status acr_ndef_type2_format(acr_card *card, size_t data_size)
{
    static const uint8_t empty[PAGE] = {NDEF_TLV, 0, LAST_TLV, 0};
    const uint8_t container[PAGE] = {MAGIC, VERSION, (uint8_t)(data_size / 8), 0};
    type2_tag tag;
    acr_status status = open_tag(card, &tag);
    if (status != ACR_ERR_NO_NDEF)
        return status;
    uint8_t found[PAGE];
    status = acr_tag_read(card, CONTAINER_AT / PAGE, found, sizeof found);
    if (status != ACR_OK)
        return status;
    bool blank = !acr_load_be(found, PAGE) && !is_locked(&tag, CONTAINER_AT, DATA_AT);
    if (!blank && (found[0] != MAGIC || (found[1] & 0xF0) != VERSION || !tag.writable))
        return ACR_ERR_PROTECTED;
    status = acr_tag_write(card, DATA_AT / PAGE, empty, PAGE);
    return status == ACR_OK && blank ? acr_tag_write(card, CONTAINER_AT / PAGE, container, PAGE) : status;
}
