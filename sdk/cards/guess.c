/* The kind of a card, from its ATR. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/contact/sync.h"

enum { MEMORY_ATR = 6 };

/* Readers report a contact memory card as 3B 04 and its first four bytes. */
static acr_kind guess_contact(const uint8_t *atr, size_t length)
{
    if (length != MEMORY_ATR || atr[0] != 0x3B || atr[1] != 0x04)
        return length >= 2 && (atr[0] == 0x3B || atr[0] == 0x3F) ? ACR_KIND_MCU : ACR_KIND_UNKNOWN;
    switch (acr_load_be(atr + 2, 4)) {
    case 0xA2131091:
        return ACR_KIND_SLE4442;
    case 0x92231091:
        return ACR_KIND_SLE4428;
    case 0x4932432E: /* "I2C." */
        return ACR_KIND_I2C;
    default: /* only the fabrication code is fixed; the issuer's bytes follow it */
        return acr_load_be(atr + 2, 2) == 0xF0F0 ? ACR_KIND_AT88SC102 : ACR_KIND_UNKNOWN;
    }
}

/* PC/SC part 3, with the names that ACS adds from F000. */
static acr_kind from_card_name(uint32_t name)
{
    switch (name) {
    case 0x0001:
        return ACR_KIND_CLASSIC_1K;
    case 0x0002:
        return ACR_KIND_CLASSIC_4K;
    case 0x0003:
        return ACR_KIND_ULTRALIGHT;
    case 0x0026:
        return ACR_KIND_CLASSIC_MINI;
    case 0x003A:
        return ACR_KIND_ULTRALIGHT_C;
    case 0x003B:
    case 0xF011:
    case 0xF012:
        return ACR_KIND_FELICA;
    default:
        return ACR_KIND_UNKNOWN;
    }
}

static acr_kind guess_contactless(const uint8_t *atr, size_t length)
{
    static const uint8_t storage_card[] = {0x3B, 0x8F, 0x80, 0x01, 0x80, 0x4F, 0x0C, 0xA0, 0x00, 0x00, 0x03, 0x06};
    enum { NAME_AT = sizeof storage_card + 1 };
    if (length >= NAME_AT + 2 && memcmp(atr, storage_card, sizeof storage_card) == 0)
        return from_card_name(acr_load_be(atr + NAME_AT, 2));
    bool part4 = length >= 4 && (acr_load_be(atr, 4) & 0xFFF0FFFF) == 0x3B808001;
    return part4 ? ACR_KIND_ISO14443 : ACR_KIND_UNKNOWN;
}

acr_kind acr_kind_from_atr(acr_slot slot, const uint8_t *atr, size_t length)
{
    if (!atr)
        return ACR_KIND_UNKNOWN;
    return slot == ACR_SLOT_CONTACTLESS ? guess_contactless(atr, length) : guess_contact(atr, length);
}

bool acr_kind_contradicts_atr(const acr_card *card, acr_kind kind, uint32_t end)
{
    acr_kind guess = acr_kind_from_atr(acr_kind_slot(kind), card->atr, card->atr_length);
    if (guess == ACR_KIND_UNKNOWN)
        guess = acr_kind_from_atr(card->transport.slot, card->atr, card->atr_length);
    if (guess == ACR_KIND_UNKNOWN || guess == kind)
        return false;
    if (guess == ACR_KIND_MCU) /* a short ATR may be one that a driver made up for a card that has none */
        return card->atr_length > MEMORY_ATR;
    if (guess == ACR_KIND_I2C)
        return acr_sync_type(kind) != ACR_TYPE_SMALL_I2C && acr_sync_type(kind) != ACR_TYPE_LARGE_I2C;
    /* Only a MIFARE Classic's ATR is sure of the size: larger tags pass for an Ultralight. */
    return acr_kind_driver(guess) != acr_kind_driver(kind) ||
           (acr_kind_is_classic(guess) && end > acr_kind_size(guess));
}
