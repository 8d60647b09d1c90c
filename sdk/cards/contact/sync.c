#include "sdk/cards/contact/sync.h"

#include "sdk/slot/guard.h"

enum { SELECT_CARD_TYPE = 0xA4 };

bool acr_sync_has_type(const acr_card *card, uint8_t type)
{
    return card->transport.card_types >> type & 1;
}

/* SELECT_CARD_TYPE powers whichever card is in the slot without a word, so the slot is first asked whether the card
 * that had power still has it. */
static acr_status look_for_lost_power(acr_card *card)
{
    bool had_power = card->atr_length || card->memory.type;
    if (!had_power || card->identity.in_doubt || !card->transport.get_presence)
        return ACR_OK;
    acr_presence presence = ACR_CARD_POWERED;
    acr_status status = acr_card_get_presence(card, &presence);
    card->identity.in_doubt = presence != ACR_CARD_POWERED;
    return acr_card_was_not_reached(status) && status != ACR_ERR_CARD_OFF ? status : ACR_OK;
}

acr_status acr_sync_select(acr_card *card, uint8_t type)
{
    static const acr_command select = {ACR_SYNC_CLASS, SELECT_CARD_TYPE, .repeatable = true};
    if (!card || !type)
        return ACR_ERR_ARG;
    acr_status status = acr_sync_has_type(card, type) ? acr_card_begin(card) : ACR_ERR_UNSUPPORTED;
    if (status != ACR_OK)
        return status;
    status = look_for_lost_power(card);
    if (status == ACR_OK)
        status = acr_card_send(card, &select, 0, &type, 1);
    if (status == ACR_ERR_CARD_OFF && (status = acr_guard_power_on(card)) == ACR_OK)
        status = acr_card_send(card, &select, 0, &type, 1);
    if (status == ACR_OK)
        card->memory.type = type;
    return acr_card_end(card, status);
}

acr_status acr_sync_keep_selected(acr_card *card, uint8_t type)
{
    return card && type && card->memory.type == type ? ACR_OK : acr_sync_select(card, type);
}

acr_status acr_sync_begin(acr_card *card, uint8_t type)
{
    acr_status status = acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    status = acr_sync_keep_selected(card, type);
    return status == ACR_OK ? ACR_OK : acr_card_end(card, status);
}

acr_status acr_sync_fetch(acr_card *card, uint8_t type, uint8_t ins, uint16_t p1p2, uint8_t *out, size_t length)
{
    const acr_command command = {ACR_SYNC_CLASS, ins, .repeatable = true};
    acr_status status = out ? acr_sync_begin(card, type) : ACR_ERR_ARG;
    return status == ACR_OK ? acr_card_end(card, acr_card_fetch(card, &command, p1p2, out, length)) : status;
}

acr_status acr_sync_send(acr_card *card, uint8_t type, uint8_t ins, uint16_t p1p2, const uint8_t *data, size_t length)
{
    const acr_command command = {ACR_SYNC_CLASS, ins, .effect = ACR_CHANGES, .repeatable = true};
    acr_status status = data ? acr_sync_begin(card, type) : ACR_ERR_ARG;
    return status == ACR_OK ? acr_card_end(card, acr_card_send(card, &command, p1p2, data, length)) : status;
}

size_t acr_sync_span(const acr_job *job, uint32_t address, bool writing)
{
    (void)job, (void)address, (void)writing;
    return ACR_SYNC_MAX_LENGTH;
}

acr_status acr_sync_read(acr_job *job, uint32_t address, uint8_t *out, size_t length)
{
    return acr_sync_fetch(job->card, job->info->driver->card_type, ACR_SYNC_READ, (uint16_t)address, out, length);
}

acr_status acr_sync_write(acr_job *job, uint32_t address, const uint8_t *data, size_t length)
{
    return acr_sync_send(job->card, job->info->driver->card_type, ACR_SYNC_WRITE, (uint16_t)address, data, length);
}
