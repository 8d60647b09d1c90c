/* Chooses how to reach a tag's NDEF message. */
#include <acrkit/memory.h>

#include "sdk/cards/ndef/ndef.h"
#include "sdk/slot/card.h"

static bool is_type2(acr_kind kind)
{
    return kind == ACR_KIND_ULTRALIGHT || kind == ACR_KIND_ULTRALIGHT_C;
}

/* As acr_card_begin(), and powers the card unless its ATR is at hand. */
static acr_status begin_on_tag(acr_card *card, acr_kind *kind)
{
    acr_status status = acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    if (!card->atr_length && (status = acr_card_power_on(card)) != ACR_OK)
        return acr_card_end(card, status);
    /* As contactless whatever the slot, because PC/SC does not say which a reader is. */
    *kind = acr_kind_from_atr(ACR_SLOT_CONTACTLESS, card->atr, card->atr_length);
    bool is_other = *kind != ACR_KIND_ISO14443 && *kind != ACR_KIND_UNKNOWN && !is_type2(*kind);
    return is_other ? acr_card_end(card, ACR_ERR_UNSUPPORTED) : ACR_OK;
}

acr_status acr_ndef_read(acr_card *card, uint8_t *message, size_t capacity, size_t *length)
{
    if ((capacity && !message) || !length)
        return ACR_ERR_ARG;
    *length = 0;
    acr_kind kind = ACR_KIND_UNKNOWN;
    acr_status status = begin_on_tag(card, &kind);
    if (status != ACR_OK)
        return status;
    status = (is_type2(kind) ? acr_ndef_type2_read : acr_ndef_type4_read)(card, message, capacity, length);
    if (status != ACR_OK && status != ACR_ERR_BUFFER)
        *length = 0;
    return acr_card_end(card, status);
}

acr_status acr_ndef_write(acr_card *card, const uint8_t *message, size_t length, size_t *written)
{
    size_t unused = 0;
    acr_kind kind = ACR_KIND_UNKNOWN;
    acr_status status = length > ACR_NDEF_MAX_MESSAGE ? ACR_ERR_NO_ROOM : acr_ndef_check(message, length, &unused);
    written = written ? written : &unused;
    *written = 0;
    if (status == ACR_OK)
        status = begin_on_tag(card, &kind);
    if (status != ACR_OK)
        return status;
    status = (is_type2(kind) ? acr_ndef_type2_write : acr_ndef_type4_write)(card, message, length, written);
    return acr_card_end(card, status);
}

acr_status acr_ndef_format_irreversibly(acr_card *card)
{
    acr_kind kind = ACR_KIND_UNKNOWN;
    acr_status status = begin_on_tag(card, &kind);
    if (status != ACR_OK)
        return status;
    size_t data_size = kind == ACR_KIND_ULTRALIGHT ? ACR_NDEF_ULTRALIGHT_DATA : ACR_NDEF_ULTRALIGHT_C_DATA;
    return acr_card_end(card, is_type2(kind) ? acr_ndef_type2_format(card, data_size) : ACR_ERR_UNSUPPORTED);
}
