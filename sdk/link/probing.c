#include "sdk/link/probing.h"

#include "sdk/frames/messages.h"
#include "sdk/link/handle.h"

static void note_other(acr_goal *goal, const acr_reply *reply)
{
    const acr_message *message = &reply->message;
    if (goal->overhear)
        goal->overhear(goal->context, reply);
    if (!acr_is_result(message->bytes, message->length) || message->bytes[1] == ACR_RESULT_SUCCESS)
        return;
    goal->complaint = acr_result_status(message->bytes[1]);
    if (!acr_is_refusal(message->bytes, message->length))
        goal->complaints++;
}

static bool hear_answer(acr_reader *reader, acr_goal *goal)
{
    acr_reply reply;
    bool answered = false;
    while (!answered && acr_wire_take(reader, &reply)) {
        answered = acr_ledger_take_probe_answer(reader, &reply);
        if (answered)
            goal->answer = reply.message;
        else
            note_other(goal, &reply);
        acr_wipe(&reply, sizeof reply);
    }
    return answered;
}

acr_probe_outcome acr_probing_advance_one(acr_reader *reader, acr_probing *probing, acr_goal *goal, acr_sound sound,
                                          uint32_t wait_ms)
{
    if (hear_answer(reader, goal))
        return ACR_PROBE_ANSWERED;
    if (probing->state == ACR_PROBE_TO_POST && acr_ledger_post_probe(reader, sound))
        probing->state = ACR_PROBE_PLAYING;
    if (probing->state == ACR_PROBE_PLAYING && !acr_wire_is_playing(reader)) {
        probing->state = ACR_PROBE_WAITING;
        probing->wait = (acr_wait){.until = reader->output.played_ms + wait_ms};
    }
    if (probing->state != ACR_PROBE_WAITING || (wait_ms && !acr_wire_wait_is_over(reader, &probing->wait)))
        return ACR_PROBE_PENDING;
    probing->state = ACR_PROBE_TO_POST;
    probing->in_vain++;
    return ACR_PROBE_IN_VAIN;
}

acr_probe_outcome acr_probing_advance_run(acr_reader *reader, acr_probing *probing, acr_goal *goal,
                                          acr_bit_rate bit_rate)
{
    acr_sound sound = {.bit_rate = bit_rate, .lead_bits = ACR_LONG_LEAD, .not_before_ms = acr_ledger_clear_at(reader)};
    acr_probe_outcome outcome = acr_probing_advance_one(reader, probing, goal, sound, probing->patience_ms);
    if (outcome != ACR_PROBE_IN_VAIN)
        return outcome;
    if (probing->patience_ms < ACR_MOST_PATIENCE_MS)
        probing->patience_ms += probing->patience_ms / 3;
    bool goes_on = probing->in_vain < probing->tries && acr_reader_time_ms(reader) < probing->give_up_ms;
    return goes_on ? ACR_PROBE_PENDING : ACR_PROBE_IN_VAIN;
}
