#include "sdk/cards/ndef/classic_format.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/ndef/mad.h"
#include "sdk/cards/ndef/tlv_area.h"

enum { BLOCK = ACR_CLASSIC_BLOCK_SIZE, KEY = ACR_CLASSIC_KEY_SIZE };

/* Access conditions, as in acr_classic_trailer: who may write a data block, and who may change a trailer. */
enum { DATA_BY_EITHER_KEY = 0, DATA_BY_KEY_B = 4, TRAILER_BY_KEY_A = 1, TRAILER_BY_KEY_B = 3 };

const uint8_t acr_ndef_sector_key[KEY] = {0xD3, 0xF7, 0xD3, 0xF7, 0xD3, 0xF7};
static const uint8_t factory_key[KEY] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};

/* The well-known keys that may give us the right to change a sector. */
static const struct {
    acr_key_type type;
    const uint8_t *key;
    uint8_t trailer_access;
} ways_in[] = {
    {.type = ACR_KEY_A, .key = factory_key, .trailer_access = TRAILER_BY_KEY_A},         /* a new card */
    {.type = ACR_KEY_B, .key = factory_key, .trailer_access = TRAILER_BY_KEY_B},         /* as we leave it */
    {.type = ACR_KEY_B, .key = acr_ndef_sector_key, .trailer_access = TRAILER_BY_KEY_B}, /* as libfreefare does */
};

static bool lets_write_data(const acr_classic_trailer *trailer, acr_key_type type)
{
    for (size_t group = 0; group < 3; group++)
        if (trailer->access[group] != DATA_BY_EITHER_KEY &&
            !(type == ACR_KEY_B && trailer->access[group] == DATA_BY_KEY_B))
            return false;
    return true;
}

/* Opens `sector` with a key that may write all of it, or returns ACR_ERR_PROTECTED. */
static acr_status open_to_change(acr_card *card, uint32_t sector)
{
    for (size_t i = 0; i < ACR_COUNT(ways_in); i++) {
        acr_classic_trailer trailer = {0};
        acr_status status = acr_mad_open_sector(card, sector, ways_in[i].type, ways_in[i].key, &trailer);
        if (status == ACR_OK && trailer.access[3] == ways_in[i].trailer_access &&
            lets_write_data(&trailer, ways_in[i].type))
            return ACR_OK;
        if (status != ACR_OK && status != ACR_ERR_PROTECTED)
            return status;
    }
    return ACR_ERR_PROTECTED;
}

/* Key B stays the factory key and may change everything, so the card can be made blank again. */
static acr_status write_trailer(acr_card *card, uint32_t sector, const uint8_t *key_a, uint8_t data_access,
                                uint8_t purpose)
{
    acr_classic_trailer trailer = {.access = {data_access, data_access, data_access, TRAILER_BY_KEY_B},
                                   .user_byte = purpose};
    uint8_t block[BLOCK];
    memcpy(trailer.key_a, key_a, KEY);
    memcpy(trailer.key_b, factory_key, KEY);
    acr_status status = acr_classic_trailer_encode(&trailer, block);
    return status == ACR_OK ? acr_classic_write_trailer_irreversibly(card, sector, block) : status;
}

/* NDEF is to get the sectors from `first` to before `end`, but for the directory's own. */
typedef struct format_plan {
    acr_mad mad;
    bool is_new_directory, has_ndef;
    uint32_t first, end;
} format_plan;

/* An extension that was cut off between two blocks leaves a wrong CRC. Such a directory holds no one else's entries. */
static bool lists_only_ndef(const acr_mad *mad)
{
    for (uint32_t sector = 1; sector < mad->sectors; sector++)
        if (sector != ACR_MAD_SECOND_SECTOR && !acr_mad_lists(mad, sector, ACR_MAD_NDEF) &&
            !acr_mad_lists(mad, sector, ACR_MAD_FREE))
            return false;
    return true;
}

/* NDEF's sectors must follow one another. So it gets the free sectors after its own, or else the first free ones. */
static acr_status choose_sectors(acr_card *card, format_plan *plan)
{
    uint32_t sector = plan->mad.sectors;
    while (sector > 1 && !acr_mad_lists(&plan->mad, sector - 1, ACR_MAD_NDEF))
        sector--;
    plan->has_ndef = sector > 1;
    for (; sector < plan->mad.sectors; sector++) {
        if (sector == ACR_MAD_SECOND_SECTOR)
            continue;
        acr_status status =
            acr_mad_lists(&plan->mad, sector, ACR_MAD_FREE) ? open_to_change(card, sector) : ACR_ERR_PROTECTED;
        if (status == ACR_OK) {
            plan->first = plan->first ? plan->first : sector;
            plan->end = sector + 1;
        } else if (status != ACR_ERR_PROTECTED || plan->is_new_directory) {
            return status; /* a card with other keys and no directory is not blank */
        } else if (plan->first || plan->has_ndef) {
            break;
        }
    }
    return ACR_OK;
}

static acr_status prepare_sector(acr_card *card, format_plan *plan, uint32_t sector)
{
    static const uint8_t empty[BLOCK] = {ACR_NDEF_EMPTY_TLVS};
    acr_status status = open_to_change(card, sector);
    if (status == ACR_OK && sector == plan->first && !plan->has_ndef)
        status = acr_classic_write(card, acr_ndef_first_block_of(sector), empty, sizeof empty);
    if (status == ACR_OK)
        status = write_trailer(card, sector, acr_ndef_sector_key, DATA_BY_EITHER_KEY, ACR_NDEF_SECTOR_VERSION_1);
    acr_mad_assign(&plan->mad, sector, ACR_MAD_NDEF);
    return status;
}

static acr_status write_directory(acr_card *card, format_plan *plan, uint32_t sector)
{
    uint8_t version = plan->mad.sectors > ACR_MAD_SECOND_SECTOR ? 2 : 1;
    acr_status status = open_to_change(card, sector);
    if (status == ACR_OK)
        status = acr_mad_write_part(card, &plan->mad, sector);
    if (status != ACR_OK || !plan->is_new_directory)
        return status;
    return write_trailer(card, sector, acr_mad_key_a, DATA_BY_KEY_B, ACR_MAD_PRESENT | version);
}

/* A card that is pulled away can be formatted again. A new directory shows only once sector 0 is written, so that
 * comes last; an old one grows in the order of its sectors, so that those of NDEF never have a gap. */
static acr_status carry_out(acr_card *card, format_plan *plan)
{
    bool has_second_part = plan->mad.sectors > ACR_MAD_SECOND_SECTOR;
    acr_status status = open_to_change(card, 0);
    if (status == ACR_OK && has_second_part)
        status = open_to_change(card, ACR_MAD_SECOND_SECTOR);
    for (uint32_t sector = plan->first; status == ACR_OK && sector < plan->end; sector++)
        if (sector != ACR_MAD_SECOND_SECTOR)
            status = prepare_sector(card, plan, sector);
    if (status == ACR_OK && !plan->is_new_directory)
        status = write_directory(card, plan, 0);
    if (status == ACR_OK && has_second_part)
        status = write_directory(card, plan, ACR_MAD_SECOND_SECTOR);
    return status == ACR_OK && plan->is_new_directory ? write_directory(card, plan, 0) : status;
}

acr_status acr_ndef_format_classic(acr_card *card)
{
    format_plan plan = {0};
    acr_status status = acr_mad_read(card, &plan.mad);
    bool needs_repair = status == ACR_ERR_FORMAT && lists_only_ndef(&plan.mad);
    plan.is_new_directory = status == ACR_ERR_NO_NDEF;
    if (status != ACR_OK && !plan.is_new_directory && !needs_repair)
        return status;
    status = choose_sectors(card, &plan);
    if (status != ACR_OK)
        return status;
    if (plan.first == plan.end && !needs_repair)
        return plan.has_ndef ? ACR_OK : ACR_ERR_PROTECTED;
    return carry_out(card, &plan);
}
