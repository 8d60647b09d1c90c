/* Every changing call, with a fault at every moment: no status hides a change, and no other card is written.
 * The faults come at each command, with no reader between. With the argument "modem" they come every 10 ms of audio. */
#include <acrkit/contact.h>
#include <acrkit/contactless.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/tests/changing_calls.h"
#include "sdk/frames/messages.h"
#include "sdk/sim/picc.h"
#include "sdk/sim/sim.h"
#include "sdk/sim/spec.h"
#include "sdk/sim/tests/rig.h"

enum { MOST_STORED = 16384, FRAMES_A_MOMENT = 441 };

typedef enum fault { CANCEL, INTERRUPT, LOSE_ANSWER, PULL, SWAP } fault;

typedef struct trial {
    const acr_changing_call *call;
    fault fault;
    unsigned moments_left; /* until the fault; 0 for none */
    bool struck, just_asked_presence;
    size_t frames;
    acr_rig rig;
    acr_card *card;
    acr_sim_card *chip;
    uint8_t before[MOST_STORED]; /* the card as the call starts, or the other card as it is laid on the reader */
} trial;

static bool is_contactless(const trial *t)
{
    return acr_sim_find_card(t->call->kind)->interface != ACR_SIM_MEMORY;
}

/* The other card has the same contents and codes, and differs only in its UID. */
static void strike(trial *t)
{
    t->struck = true;
    if (t->fault == SWAP)
        memcpy(t->before, t->chip->stored, t->chip->kind->stored_size);
    if (t->fault == SWAP || t->fault == PULL)
        acr_sim_slot_put(&t->rig.sim->slot, t->fault == SWAP ? t->chip : NULL);
}

static acr_status link_status(const trial *t)
{
    if (!t->struck || t->fault == PULL || t->fault == SWAP)
        return ACR_OK;
    return t->fault == CANCEL ? ACR_ERR_CANCELLED : ACR_ERR_AUDIO_INTERRUPTED;
}

static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *atr_length)
{
    trial *t = context;
    if (link_status(t) != ACR_OK)
        return link_status(t);
    if (!is_contactless(t) || !t->rig.sim->slot.card)
        return acr_sim_slot_power_on(&t->rig.sim->slot, atr, atr_length);
    acr_message answer, poll = {.bytes = {ACR_ASK_PICC_POWER_ON, 1, ACR_POLL_ALL}, .length = 3};
    uint32_t work_ms;
    acr_sim_picc_handle(&t->rig.sim->slot, &poll, &answer, &work_ms);
    return acr_bytes_give(answer.bytes + 1, answer.length - 1, atr, ACR_MAX_ATR, atr_length);
}

static acr_status get_presence(void *context, acr_presence *presence)
{
    trial *t = context;
    if (t->moments_left && --t->moments_left == 0)
        strike(t);
    t->just_asked_presence = true;
    *presence = t->rig.sim->slot.powered ? ACR_CARD_POWERED : ACR_CARD_PRESENT;
    return link_status(t);
}

static acr_status transmit(void *context, const uint8_t *command, size_t length, uint8_t *response, size_t capacity,
                           size_t *response_length)
{
    trial *t = context;
    acr_sim_slot *slot = &t->rig.sim->slot;
    /* Nobody can swap cards between the question and the SELECT_CARD_TYPE that follows it at once. */
    bool now = t->moments_left && !(t->fault == SWAP && t->just_asked_presence) && --t->moments_left == 0;
    t->just_asked_presence = false;
    if (now && t->fault != LOSE_ANSWER)
        strike(t);
    if (link_status(t) != ACR_OK)
        return link_status(t);
    size_t got = 0;
    uint8_t atr[ACR_MAX_ATR];
    if (command[0] == 0xFF && command[1] == 0xA4)
        acr_sim_slot_power_on(slot, atr, &got);
    acr_status status = acr_sim_slot_transmit(slot, command, length, &got);
    if (now && t->fault == LOSE_ANSWER) {
        strike(t);
        return ACR_ERR_OUTCOME_UNKNOWN;
    }
    if (t->struck && command[0] == 0xFF && command[1] == 0xCA)
        slot->response[0] ^= 1;
    return status == ACR_OK ? acr_bytes_give(slot->response, got, response, capacity, response_length) : status;
}

static void hear_audio(void *context, const float *stereo, const float *microphone, size_t frames)
{
    trial *t = context;
    (void)stereo, (void)microphone;
    t->frames += t->moments_left ? frames : 0;
    if (!t->moments_left || t->frames < (size_t)t->moments_left * FRAMES_A_MOMENT)
        return;
    t->moments_left = 0;
    t->struck = true;
    if (t->fault == CANCEL)
        acr_card_cancel(t->card);
    else
        acr_reader_set_audio_status(t->rig.reader, ACR_ERR_AUDIO_INTERRUPTED);
}

static void open_trial(trial *t, bool modem)
{
    const char *model = is_contactless(t) ? "acr35" : "acr32";
    acr_card_transport direct = {.size = sizeof direct,
                                 .context = t,
                                 .slot = is_contactless(t) ? ACR_SLOT_CONTACTLESS : ACR_SLOT_CONTACT,
                                 .transmit = transmit,
                                 .power_on = power_on,
                                 .get_presence = get_presence};
    if (modem) {
        t->rig = acr_rig_open_with(
            model, (acr_reader_options){.size = sizeof(acr_reader_options), .tap_context = t, .tap = hear_audio});
        assert_ok(is_contactless(t) ? acr_contactless_open(t->rig.reader, NULL, &t->card)
                                    : acr_contact_open(t->rig.reader, NULL, &t->card));
    } else {
        assert_ok(acr_sim_open(model, &t->rig.sim, NULL));
        assert_ok(acr_card_open(&direct, &t->card));
    }
    assert_ok(acr_sim_insert(t->rig.sim, t->call->kind));
    t->chip = t->rig.sim->slot.card;
    assert_in_range(t->chip->kind->stored_size, 1, MOST_STORED);
    assert_ok(acr_card_power_on(t->card));
    if (t->call->prepare)
        assert_ok(t->call->prepare(t->card));
    memcpy(t->before, t->chip->stored, t->chip->kind->stored_size);
}

static bool is_truthful(const trial *t, acr_status status)
{
    bool changed = memcmp(t->before, t->chip->stored, t->chip->kind->stored_size) != 0;
    if (!t->struck)
        return status == ACR_OK;
    if (t->fault == SWAP)
        return !changed && status != ACR_OK;
    if (t->fault == PULL)
        return status == ACR_ERR_OUTCOME_UNKNOWN ||
               ((status == ACR_ERR_CARD_REMOVED || status == ACR_ERR_NO_CARD) && !(changed && t->call->changes_access));
    return !changed || status == ACR_OK || status == ACR_ERR_OUTCOME_UNKNOWN;
}

/* Returns whether the call lasted until the fault. */
static bool try_fault(const acr_changing_call *call, fault kind, unsigned moment, bool modem)
{
    static trial t;
    t = (trial){.call = call, .fault = kind};
    open_trial(&t, modem);
    t.moments_left = moment;
    acr_status status = call->run(t.card);
    t.moments_left = 0;
    if (modem) { /* a command that was on its way may still arrive */
        acr_presence presence;
        acr_reader_set_audio_status(t.rig.reader, ACR_OK);
        acr_card_get_presence(t.card, &presence);
    }
    if (!is_truthful(&t, status))
        fail_msg("Fault %d at moment %u gave %s", (int)kind, moment, acr_status_name(status));
    acr_card_close(t.card);
    acr_rig_close(&t.rig);
    return t.struck;
}

static void sweep(const acr_changing_call *call, fault last, bool modem)
{
    for (fault kind = CANCEL; kind <= last; kind++) {
        unsigned moment = 1;
        while (try_fault(call, kind, moment, modem))
            moment += modem ? 1 + moment / 100 : 1; /* long calls repeat their steps */
        assert_true(moment > 1);
    }
}

static void at_each_command(void **state)
{
    sweep(*state, SWAP, false);
}

static void through_the_modem(void **state)
{
    sweep(*state, INTERRUPT, true);
}

int main(int argc, char **argv)
{
    bool modem = argc > 1 && strcmp(argv[1], "modem") == 0;
    struct CMUnitTest tests[128] = {0};
    size_t count = 0;
    for (const acr_changing_call *call = acr_changing_calls; call->name && count < ACR_COUNT(tests); call++)
        tests[count++] = (struct CMUnitTest){.name = call->name,
                                             .test_func = modem ? through_the_modem : at_each_command,
                                             .initial_state = (void *)call};
    return _cmocka_run_group_tests("interrupted", tests, count, NULL, NULL);
}
