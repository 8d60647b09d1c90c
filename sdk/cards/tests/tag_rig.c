#include "sdk/cards/tests/tag_rig.h"

#include <stdlib.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/card.h"

static acr_status transmit(void *context, const uint8_t *command, size_t length, uint8_t *response, size_t capacity,
                           size_t *response_length)
{
    acr_tag_rig *rig = context;
    rig->commands++;
    bool spoiled = rig->fault_in && --rig->fault_in == 0;
    if (spoiled && rig->fault == ACR_RIG_PULL)
        acr_sim_remove(rig->link.sim);
    acr_status status = ACR_OK;
    if (!spoiled || (rig->fault != ACR_RIG_LOSE_COMMAND && rig->fault != ACR_RIG_FALSE_SUCCESS))
        status = acr_card_transmit_raw(rig->slot, command, length, response, capacity, response_length);
    if (!spoiled || rig->fault == ACR_RIG_PULL)
        return status;
    if (rig->fault == ACR_RIG_LOSE_COMMAND || rig->fault == ACR_RIG_LOSE_ANSWER)
        return ACR_ERR_OUTCOME_UNKNOWN;
    if (rig->fault == ACR_RIG_PULL_AFTER)
        acr_sim_remove(rig->link.sim);
    *response_length = acr_sim_sw(response, 0, rig->fault == ACR_RIG_FALSE_SUCCESS ? 0x9000 : 0x6300);
    return ACR_OK;
}

static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *atr_length)
{
    acr_tag_rig *rig = context;
    rig->polls++;
    acr_status status = acr_card_power_on(rig->slot);
    size_t length = 0;
    const uint8_t *found = acr_card_atr(rig->slot, &length);
    return status == ACR_OK ? acr_bytes_give(found, length, atr, ACR_MAX_ATR, atr_length) : status;
}

int acr_tag_rig_setup(void **state)
{
    acr_tag_rig *rig = calloc(1, sizeof *rig);
    if (!rig)
        return -1;
    rig->kind = *state;
    *state = rig;
    acr_card_transport transport = {.size = sizeof transport,
                                    .context = rig,
                                    .slot = ACR_SLOT_CONTACTLESS,
                                    .transmit = transmit,
                                    .power_on = power_on};
    rig->link = acr_rig_open("acr35");
    assert_ok(acr_contactless_open(rig->link.reader, NULL, &rig->slot));
    assert_ok(acr_card_open(&transport, &rig->card));
    acr_tag_rig_present(rig);
    return 0;
}

int acr_tag_rig_teardown(void **state)
{
    acr_tag_rig *rig = *state;
    acr_card_close(rig->card);
    acr_card_close(rig->slot);
    acr_rig_close(&rig->link);
    free(rig);
    return 0;
}

void acr_tag_rig_spoil(acr_tag_rig *rig, unsigned nth, acr_rig_fault fault)
{
    rig->fault_in = nth;
    rig->fault = fault;
}

void acr_tag_rig_present(acr_tag_rig *rig)
{
    assert_ok(acr_sim_insert(rig->link.sim, rig->kind));
    assert_ok(acr_card_power_on(rig->card));
    uint8_t uid[ACR_MAX_UID]; /* asked now, so that the handle need not ask among the commands that a test counts */
    size_t length = 0;
    rig->fault_in = 0;
    assert_ok(acr_contactless_get_uid(rig->card, uid, sizeof uid, &length));
    rig->fault_in = rig->commands = rig->polls = 0;
}

void acr_tag_rig_check(acr_tag_rig *rig, const char *command, const char *response)
{
    acr_test_bytes apdu = acr_test_hex(command), answer;
    assert_ok(
        acr_card_transmit_raw(rig->card, apdu.bytes, apdu.length, answer.bytes, sizeof answer.bytes, &answer.length));
    assert_hex(answer.bytes, answer.length, response);
}
