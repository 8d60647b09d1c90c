#include "sdk/slot/guard.h"

acr_status acr_guard_transmit(acr_card *card, acr_effect effect, bool raw, const uint8_t *command,
                              size_t command_length, uint8_t *response, size_t capacity, size_t *response_length)
{
    if (card && effect > card->effect)
        card->effect = effect;
    return (raw ? acr_card_transmit_raw : acr_card_transmit)(card, command, command_length, response, capacity,
                                                             response_length);
}

acr_status acr_guard_power_on(acr_card *card)
{
    return acr_card_power_on(card);
}

void acr_guard_note_unchanged(acr_card *card)
{
    card->effect = ACR_READS;
}
