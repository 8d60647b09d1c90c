#include "sdk/cards/guess.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { MEMORY_ATR = 6 };

typedef struct atr_guess {
    uint32_t signature; /* a contact card's first bytes, or a contactless card's name */
    uint32_t ignored;   /* the bits of the signature that vary from card to card */
    acr_kind kind;
    acr_family family;
    uint32_t size; /* only where the ATR is sure of it: larger tags pass for an Ultralight */
} atr_guess;

/* Readers report a contact memory card as 3B 04 and its first four bytes. */
static const atr_guess contact_memory_cards[] = {
    {.signature = 0xA2131091, .kind = ACR_KIND_SLE4442, .family = ACR_FAMILY_SLE4442},
    {.signature = 0x92231091, .kind = ACR_KIND_SLE4428, .family = ACR_FAMILY_SLE4428},
    {.signature = 0x4932432E /* "I2C." */, .kind = ACR_KIND_I2C, .family = ACR_FAMILY_I2C},
    {.signature = 0xF0F00000, .ignored = 0xFFFF, .kind = ACR_KIND_AT88SC102, .family = ACR_FAMILY_AT88SC10X},
    {0},
};

/* The card names of PC/SC part 3, with those that ACS adds from F000. */
static const atr_guess storage_cards[] = {
    {.signature = 0x0001, .kind = ACR_KIND_CLASSIC_1K, .family = ACR_FAMILY_CLASSIC, .size = 1024},
    {.signature = 0x0002, .kind = ACR_KIND_CLASSIC_4K, .family = ACR_FAMILY_CLASSIC, .size = 4096},
    {.signature = 0x0026, .kind = ACR_KIND_CLASSIC_MINI, .family = ACR_FAMILY_CLASSIC, .size = 320},
    {.signature = 0x0003, .kind = ACR_KIND_ULTRALIGHT, .family = ACR_FAMILY_ULTRALIGHT},
    {.signature = 0x003A, .kind = ACR_KIND_ULTRALIGHT_C, .family = ACR_FAMILY_ULTRALIGHT},
    {.signature = 0x003B, .kind = ACR_KIND_FELICA, .family = ACR_FAMILY_FELICA},
    {.signature = 0xF011, .kind = ACR_KIND_FELICA, .family = ACR_FAMILY_FELICA},
    {.signature = 0xF012, .kind = ACR_KIND_FELICA, .family = ACR_FAMILY_FELICA},
    {0},
};

/* Gives the table's last row, which is ACR_KIND_UNKNOWN, if no other fits. */
static atr_guess look_up(const atr_guess *table, uint32_t signature)
{
    while (table->kind != ACR_KIND_UNKNOWN && table->signature != (signature & ~table->ignored))
        table++;
    return *table;
}

static atr_guess guess_contact(const uint8_t *atr, size_t length)
{
    if (length == MEMORY_ATR && atr[0] == 0x3B && atr[1] == 0x04)
        return look_up(contact_memory_cards, acr_load_be(atr + 2, 4));
    bool is_iso_atr = length >= 2 && (atr[0] == 0x3B || atr[0] == 0x3F);
    return (atr_guess){.kind = is_iso_atr ? ACR_KIND_MCU : ACR_KIND_UNKNOWN};
}

static atr_guess guess_contactless(const uint8_t *atr, size_t length)
{
    static const uint8_t storage_card[] = {0x3B, 0x8F, 0x80, 0x01, 0x80, 0x4F, 0x0C, 0xA0, 0x00, 0x00, 0x03, 0x06};
    enum { NAME_AT = sizeof storage_card + 1 };
    if (length >= NAME_AT + 2 && memcmp(atr, storage_card, sizeof storage_card) == 0)
        return look_up(storage_cards, acr_load_be(atr + NAME_AT, 2));
    bool is_part4 = length >= 4 && (acr_load_be(atr, 4) & 0xFFF0FFFF) == 0x3B808001;
    return (atr_guess){.kind = is_part4 ? ACR_KIND_ISO14443 : ACR_KIND_UNKNOWN};
}

static atr_guess guess_in(acr_slot slot, const uint8_t *atr, size_t length)
{
    return slot == ACR_SLOT_CONTACTLESS ? guess_contactless(atr, length) : guess_contact(atr, length);
}

acr_kind acr_kind_from_atr(acr_slot slot, const uint8_t *atr, size_t length)
{
    return atr ? guess_in(slot, atr, length).kind : ACR_KIND_UNKNOWN;
}

bool acr_atr_rules_out(const acr_card *card, const acr_kind_info *info, uint32_t end)
{
    acr_slot usual_slot = info->kind >= ACR_KIND_CLASSIC_MINI ? ACR_SLOT_CONTACTLESS : ACR_SLOT_CONTACT;
    atr_guess guess = guess_in(usual_slot, card->atr, card->atr_length);
    if (guess.kind == ACR_KIND_UNKNOWN)
        guess = guess_in(card->transport.slot, card->atr, card->atr_length);
    if (guess.kind == ACR_KIND_UNKNOWN || guess.kind == info->kind)
        return false;
    if (guess.kind == ACR_KIND_MCU) /* a short ATR may be one that a driver made up for a card that has none */
        return card->atr_length > MEMORY_ATR;
    acr_family family = info->driver ? info->driver->family : ACR_FAMILY_NONE;
    return guess.family != family || (guess.size && end > guess.size);
}
