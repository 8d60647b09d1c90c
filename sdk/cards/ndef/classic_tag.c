#include "sdk/cards/ndef/classic_tag.h"

#include "sdk/cards/ndef/classic_format.h"
#include "sdk/cards/ndef/mad.h"
#include "sdk/cards/ndef/tlv_area.h"

/* The data of a sector is one transfer, or five of them. */
enum { BLOCK = ACR_CLASSIC_BLOCK_SIZE, TRANSFER = 3 * BLOCK };

typedef struct classic_tag {
    acr_card *card;
    acr_mad mad;
    uint32_t first_sector;
    uint32_t open_sector;        /* 0 if none is open */
    acr_classic_trailer trailer; /* of the open sector */
} classic_tag;

/* The data bytes that NDEF has in `sector`. */
static size_t room_in(const classic_tag *tag, uint32_t sector)
{
    if (!acr_mad_lists(&tag->mad, sector, ACR_MAD_NDEF))
        return 0;
    return (size_t)(acr_classic_trailer_of(sector) - acr_ndef_first_block_of(sector)) * BLOCK;
}

static acr_status open_sector(classic_tag *tag, uint32_t sector)
{
    if (sector == tag->open_sector)
        return ACR_OK;
    acr_status status = acr_mad_open_sector(tag->card, sector, ACR_KEY_A, acr_ndef_sector_key, &tag->trailer);
    if (status == ACR_OK && tag->trailer.user_byte & ACR_NDEF_SECTOR_NO_READ)
        status = ACR_ERR_PROTECTED;
    tag->open_sector = status == ACR_OK ? sector : 0;
    return status;
}

/* Opens the sector that holds `offset`, which lies within the area, and stores its block. */
static acr_status seek(classic_tag *tag, size_t offset, uint32_t *block)
{
    uint32_t sector = tag->first_sector;
    while (offset >= room_in(tag, sector))
        offset -= room_in(tag, sector++);
    *block = acr_ndef_first_block_of(sector) + (uint32_t)(offset / BLOCK);
    return open_sector(tag, sector);
}

static acr_status read_blocks(void *context, size_t offset, uint8_t *out, size_t length)
{
    classic_tag *tag = context;
    uint32_t block = 0;
    acr_status status = seek(tag, offset, &block);
    if (status == ACR_OK)
        status = acr_classic_read(tag->card, block, out, length);
    if (status != ACR_OK) /* a card that refuses a block closes the sector */
        tag->open_sector = 0;
    return status;
}

static acr_status write_blocks(void *context, size_t offset, const uint8_t *data, size_t length)
{
    classic_tag *tag = context;
    uint32_t block = 0;
    acr_status status = seek(tag, offset, &block);
    return status == ACR_OK ? acr_classic_write(tag->card, block, data, length) : status;
}

/* Key A may write a data block only under access condition 0. */
static acr_status check_writable(void *context, size_t start, size_t end)
{
    classic_tag *tag = context;
    const acr_classic_trailer *trailer = &tag->trailer;
    for (size_t at = start; at < end; at += BLOCK) {
        uint32_t block = 0;
        acr_status status = seek(tag, at, &block);
        if (status != ACR_OK)
            return status;
        if (trailer->user_byte & ACR_NDEF_SECTOR_NO_WRITE || trailer->access[0] || trailer->access[1] ||
            trailer->access[2])
            return ACR_ERR_PROTECTED;
    }
    return ACR_OK;
}

/* NDEF sectors that are closed to the public key are their owner's, and the message starts after them. */
static acr_status find_first_sector(classic_tag *tag)
{
    acr_status status = ACR_ERR_NO_NDEF;
    for (tag->first_sector = 1; tag->first_sector < tag->mad.sectors; tag->first_sector++)
        if (room_in(tag, tag->first_sector) && (status = open_sector(tag, tag->first_sector)) != ACR_ERR_PROTECTED)
            break;
    bool is_later_version = (tag->trailer.user_byte & ACR_NDEF_SECTOR_VERSION_BITS) > ACR_NDEF_SECTOR_VERSION_1;
    return status == ACR_OK && is_later_version ? ACR_ERR_NO_NDEF : status;
}

static acr_status open_area(acr_card *card, classic_tag *tag, acr_ndef_area *area)
{
    *tag = (classic_tag){.card = card};
    *area = (acr_ndef_area){.tag = tag,
                            .unit = BLOCK,
                            .transfer = TRANSFER,
                            .read = read_blocks,
                            .write = write_blocks,
                            .check_writable = check_writable};
    acr_status status = acr_mad_read(card, &tag->mad);
    if (status == ACR_OK)
        status = find_first_sector(tag);
    for (uint32_t sector = tag->first_sector; sector < tag->mad.sectors; sector++)
        area->size += room_in(tag, sector);
    return status;
}

static acr_status read_message(acr_card *card, uint8_t *message, size_t capacity, size_t *length)
{
    classic_tag tag;
    acr_ndef_area area;
    acr_status status = open_area(card, &tag, &area);
    return status == ACR_OK ? acr_ndef_area_read(&area, message, capacity, length) : status;
}

static acr_status write_message(acr_card *card, const uint8_t *message, size_t length, size_t *written)
{
    classic_tag tag;
    acr_ndef_area area;
    acr_status status = open_area(card, &tag, &area);
    return status == ACR_OK ? acr_ndef_area_write(&area, message, length, written) : status;
}

/* Sectors that the directory already gave to NDEF may hold no TLV for a message, as after some tools' "erase". */
static acr_status format_tag(acr_card *card)
{
    static const uint8_t empty[BLOCK] = {ACR_NDEF_EMPTY_TLVS};
    classic_tag tag;
    acr_ndef_area area;
    acr_status status = acr_ndef_format_classic(card);
    if (status == ACR_OK)
        status = open_area(card, &tag, &area);
    if (status != ACR_OK)
        return status;
    status = acr_ndef_area_find(&area);
    return status == ACR_ERR_NO_NDEF ? write_blocks(&tag, 0, empty, sizeof empty) : status;
}

const acr_ndef_mapping acr_ndef_on_classic = {.read = read_message, .write = write_message, .format = format_tag};
