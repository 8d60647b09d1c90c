#include "sdk/link/reach.h"

#include "sdk/link/handle.h"

enum {
    GLANCE_MS = 35,
    PROBES_BEFORE_WAKE = 6,
    PROBES_AFTER_INTERRUPTION = 2,
    PROBES_AFTER_SIGN_OF_LIFE = 3,
    PROBES_WITHOUT_TONE = 8,
    MAX_COMPLAINTS = 3,
    STALE_MS = 3000,          /* a woken reader stays awake for 4 s at least */
    LEAD_BEFORE_CALL_MS = 12, /* a call is posted this early, so that its first byte starts on time */
    LONGEST_LATENCY_MS = 500
};

static void enter(acr_reader *reader, acr_reach_state state, unsigned tries)
{
    acr_reach *reach = &reader->reach;
    static const char names[][sizeof "lingering"] = {
        [ACR_REACH_GLANCING] = "glancing", [ACR_REACH_CHECKING] = "checking",   [ACR_REACH_WAKING] = "waking",
        [ACR_REACH_CALLING] = "calling",   [ACR_REACH_LINGERING] = "lingering", [ACR_REACH_SEARCHING] = "searching"};
    if (state != ACR_REACH_IDLE)
        acr_trace(reader, "%s", names[state]);
    reach->state = state;
    reach->probing = (acr_probing){.tries = tries, .patience_ms = reader->peer.patience_ms, .give_up_ms = UINT64_MAX};
    reach->signs_of_life = reader->input.signs_of_life;
    reader->input.any_rate = state != ACR_REACH_IDLE && state != ACR_REACH_CHECKING;
    /* Seeking uses up the measurements that the doctor wants, so the later ways do without it. */
    reader->input.seeking_carrier =
        state == ACR_REACH_GLANCING || (state == ACR_REACH_CALLING && reach->way <= ACR_WAY_PLAIN);
}

static bool shows_life(const acr_reader *reader)
{
    return reader->input.signs_of_life != reader->reach.signs_of_life || reader->input.swipe_due_ms;
}

static void begin_way(acr_reader *reader, acr_way_name way)
{
    acr_reach *reach = &reader->reach;
    reach->way = way;
    reach->steps_posted = 0;
    reach->other_rate = acr_peer_other_bit_rate(reader);
    if (acr_wake_fits(reader->options.sample_rate))
        enter(reader, ACR_REACH_WAKING, 0);
    else
        enter(reader, ACR_REACH_SEARCHING, PROBES_WITHOUT_TONE);
}

static void begin_way_if_time(acr_reader *reader, const acr_goal *goal, acr_way_name way)
{
    if (acr_reader_time_ms(reader) + acr_way_get(way)->needs_ms <= goal->deadline)
        begin_way(reader, way);
    else
        enter(reader, ACR_REACH_SEARCHING, UINT32_MAX);
}

static void begin_next_way(acr_reader *reader, const acr_goal *goal)
{
    const acr_way *failed = acr_way_get(reader->reach.way);
    reader->reach.habit = failed->after_failure;
    begin_way_if_time(reader, goal, failed->next);
}

/* Slow probes could use up every command's time, so that the reader is never woken. They get a third of what is left if
 * the rest holds a wake, and otherwise go on until the reader is sure to be asleep. */
static uint64_t time_to_stop_checking(const acr_reader *reader, const acr_goal *goal)
{
    uint64_t now = acr_reader_time_ms(reader), asleep_ms = acr_peer_asleep_by(reader);
    uint64_t rest_ms = goal->deadline > now ? (goal->deadline - now) / 3 * 2 : 0, share_ms = goal->deadline - rest_ms;
    bool may_wake = goal->waking != ACR_WAKE_NEVER;
    if (may_wake && !reader->ledger.open_type && asleep_ms < share_ms)
        return asleep_ms;
    bool holds_wake = may_wake && rest_ms > ACR_WAKE_MS + 2ULL * reader->peer.patience_ms;
    return holds_wake || share_ms > asleep_ms ? share_ms : asleep_ms;
}

static void begin_checking(acr_reader *reader, const acr_goal *goal)
{
    if (goal->waking == ACR_PROBE_ONLY) {
        enter(reader, ACR_REACH_CHECKING, goal->tries);
        return;
    }
    bool interrupted = goal->waking != ACR_WAKE_NEVER && !acr_input_knows_reader(reader);
    enter(reader, ACR_REACH_CHECKING, interrupted ? PROBES_AFTER_INTERRUPTION : PROBES_BEFORE_WAKE);
    reader->reach.probing.give_up_ms = time_to_stop_checking(reader, goal);
}

/* Each of these advances one state. It returns ACR_PROBE_IN_VAIN only if no other state is left to try. */

static acr_probe_outcome advance_glancing(acr_reader *reader, acr_goal *goal)
{
    acr_sound sound = {.bit_rate = acr_peer_bit_rate(reader), .lead_bits = ACR_FIRST_LEAD};
    acr_probe_outcome outcome = acr_probing_advance_one(reader, &reader->reach.probing, goal, sound, GLANCE_MS);
    if (outcome != ACR_PROBE_IN_VAIN)
        return outcome;
    if (shows_life(reader) || reader->input.carrier || acr_input_knows_reader(reader))
        enter(reader, ACR_REACH_CHECKING, PROBES_AFTER_SIGN_OF_LIFE);
    else
        begin_way(reader, reader->reach.habit);
    return ACR_PROBE_PENDING;
}

static acr_probe_outcome advance_checking(acr_reader *reader, acr_goal *goal)
{
    acr_probe_outcome outcome =
        acr_probing_advance_run(reader, &reader->reach.probing, goal, acr_peer_bit_rate(reader));
    if (outcome != ACR_PROBE_IN_VAIN || goal->waking == ACR_WAKE_NEVER || goal->waking == ACR_PROBE_ONLY)
        return outcome;
    begin_way(reader, reader->reach.habit);
    return ACR_PROBE_PENDING;
}

static acr_probe_outcome advance_waking(acr_reader *reader, acr_goal *goal)
{
    (void)goal;
    acr_reach *reach = &reader->reach;
    const acr_way *way = acr_way_get(reach->way);
    if (acr_wire_is_playing(reader))
        return ACR_PROBE_PENDING;
    if (way->steps[reach->steps_posted] == ACR_STEP_END) {
        reach->steps_ended_ms = reader->output.played_ms;
        if (!way->other_rate)
            acr_ledger_reset(reader);
        enter(reader, ACR_REACH_CALLING, 0);
        return ACR_PROBE_PENDING;
    }
    acr_sound sound = acr_way_sound(reader, way, reach->steps_posted);
    if (acr_wire_post(reader, &sound)) {
        reach->steps_posted++;
        acr_peer_note_asleep(reader);
    }
    return ACR_PROBE_PENDING;
}

static acr_probe_outcome note_woken(acr_reader *reader, const acr_goal *goal)
{
    acr_reach *reach = &reader->reach;
    const acr_way *way = acr_way_get(reach->way);
    if (way->other_rate && acr_peer_other_bit_rate(reader) == reach->other_rate) {
        /* This is a late answer to the way before, and we have since sent Sleep. That way now waits longer. */
        acr_peer_note_asleep(reader);
        begin_way_if_time(reader, goal, ACR_WAY_PLAIN);
        return ACR_PROBE_PENDING;
    }
    reach->habit = way->after_success;
    /* The patience was set by the time since the first call, most of which the reader may have spent starting. */
    uint32_t enough_ms = ACR_LEAST_PATIENCE_MS + LONGEST_LATENCY_MS + reader->peer.latency_ms;
    if (reader->peer.patience_ms > enough_ms)
        reader->peer.patience_ms = enough_ms;
    return ACR_PROBE_ANSWERED;
}

static acr_probe_outcome advance_calling(acr_reader *reader, acr_goal *goal)
{
    acr_reach *reach = &reader->reach;
    const acr_way *way = acr_way_get(reach->way);
    uint32_t call_ms = way->first_call_ms + reach->probing.in_vain * ACR_CALL_INTERVAL_MS;
    bool last = call_ms >= way->last_call_ms;
    uint32_t listen_ms = way->listen_ms > reach->probing.patience_ms ? way->listen_ms : reach->probing.patience_ms;
    acr_sound sound = {.bit_rate = way->other_rate ? reach->other_rate : acr_peer_bit_rate(reader),
                       .lead_bits = ACR_FIRST_LEAD,
                       .not_before_ms = reach->steps_ended_ms + call_ms - LEAD_BEFORE_CALL_MS};
    acr_probe_outcome outcome = acr_probing_advance_one(reader, &reach->probing, goal, sound, last ? listen_ms : 0);
    if (outcome == ACR_PROBE_ANSWERED)
        return note_woken(reader, goal);
    if (outcome == ACR_PROBE_PENDING || !last)
        return ACR_PROBE_PENDING;
    if (shows_life(reader))
        enter(reader, ACR_REACH_LINGERING, PROBES_AFTER_SIGN_OF_LIFE);
    else
        begin_next_way(reader, goal);
    return ACR_PROBE_PENDING;
}

static acr_probe_outcome advance_lingering(acr_reader *reader, acr_goal *goal)
{
    acr_probe_outcome outcome =
        acr_probing_advance_run(reader, &reader->reach.probing, goal, acr_peer_bit_rate(reader));
    if (outcome == ACR_PROBE_ANSWERED)
        return note_woken(reader, goal);
    if (outcome == ACR_PROBE_IN_VAIN)
        begin_next_way(reader, goal);
    return ACR_PROBE_PENDING;
}

static acr_probe_outcome advance_searching(acr_reader *reader, acr_goal *goal)
{
    acr_probing *probing = &reader->reach.probing;
    acr_bit_rate bit_rate = probing->in_vain % 2 ? acr_peer_bit_rate(reader) : acr_peer_other_bit_rate(reader);
    return acr_probing_advance_run(reader, probing, goal, bit_rate);
}

static acr_probe_outcome (*const advance_state[])(acr_reader *reader, acr_goal *goal) = {
    [ACR_REACH_GLANCING] = advance_glancing,   [ACR_REACH_CHECKING] = advance_checking,
    [ACR_REACH_WAKING] = advance_waking,       [ACR_REACH_CALLING] = advance_calling,
    [ACR_REACH_LINGERING] = advance_lingering, [ACR_REACH_SEARCHING] = advance_searching,
};

static bool ledger_suits(const acr_reader *reader, const acr_goal *goal)
{
    return goal->settled ? acr_ledger_settled(&reader->ledger) : acr_ledger_in_step(&reader->ledger);
}

static acr_status explain_silence(acr_reader *reader, const acr_goal *goal, bool out_of_time)
{
    if (goal->complaint != ACR_OK)
        return goal->complaint; /* it is awake, though it may not hear us well */
    if (goal->waking == ACR_PROBE_ONLY)
        return ACR_ERR_NO_ANSWER;
    /* If the time ran out on probes to a sleeping reader, the next command begins with the tone. */
    bool checking = reader->reach.state == ACR_REACH_CHECKING;
    if (checking && (!out_of_time || acr_reader_time_ms(reader) > acr_peer_asleep_by(reader)))
        acr_peer_note_asleep(reader);
    if (checking && !out_of_time)
        return ACR_ERR_SESSION_ENDED;
    return acr_wake_fits(reader->options.sample_rate) ? ACR_ERR_NO_ANSWER : ACR_ERR_SAMPLE_RATE;
}

static void finish(acr_reader *reader)
{
    enter(reader, ACR_REACH_IDLE, 0);
    acr_wire_withdraw(reader);
    acr_output_allow_carrier(reader, 0);
    reader->output.carrier = (int)acr_peer_bit_rate(reader);
}

bool acr_reach_advance(acr_reader *reader, acr_goal *goal, acr_status *status)
{
    acr_reach *reach = &reader->reach;
    uint64_t now = reach->advanced_ms = acr_reader_time_ms(reader);
    bool out_of_time = now >= goal->deadline;
    acr_probe_outcome outcome = ACR_PROBE_IN_VAIN;
    if (!out_of_time && goal->complaints < MAX_COMPLAINTS) {
        acr_output_allow_carrier(reader, goal->deadline - now < STALE_MS ? (uint32_t)(goal->deadline - now) : STALE_MS);
        outcome = advance_state[reach->state](reader, goal);
    }
    if (outcome == ACR_PROBE_PENDING)
        return false;
    if (outcome == ACR_PROBE_ANSWERED && !ledger_suits(reader, goal)) {
        begin_checking(reader, goal);
        return false;
    }
    *status = outcome == ACR_PROBE_ANSWERED ? ACR_OK : explain_silence(reader, goal, out_of_time);
    if (*status != ACR_OK)
        acr_trace(reader, "the reader was not reached: %s", acr_status_name(*status));
    finish(reader);
    return true;
}

bool acr_reach_is_under_way(const acr_reader *reader)
{
    const acr_reach *reach = &reader->reach;
    return reach->state != ACR_REACH_IDLE && reach->audio_changes == reader->audio_changes &&
           acr_reader_time_ms(reader) < reach->advanced_ms + STALE_MS;
}

static bool is_sure_to_be_asleep(const acr_reader *reader)
{
    return reader->peer.state == ACR_PEER_ASLEEP ||
           (!reader->ledger.open_type && acr_reader_time_ms(reader) > acr_peer_asleep_by(reader));
}

static void begin(acr_reader *reader, const acr_goal *goal)
{
    bool may_wake = goal->waking == ACR_WAKE_IF_NEEDED;
    reader->input.carrier = 0;
    reader->reach.audio_changes = reader->audio_changes;
    reader->reach.advanced_ms = acr_reader_time_ms(reader);
    if (may_wake && reader->peer.state == ACR_PEER_UNKNOWN)
        enter(reader, ACR_REACH_GLANCING, 0);
    else if (goal->waking == ACR_WAKE_ALWAYS || (may_wake && is_sure_to_be_asleep(reader)))
        begin_way(reader, reader->reach.habit);
    else
        begin_checking(reader, goal);
}

bool acr_reach_start(acr_reader *reader, acr_goal *goal)
{
    acr_reach_state state = reader->reach.state;
    goal->answer.length = 0;
    bool waking = state == ACR_REACH_WAKING || state == ACR_REACH_CALLING || state == ACR_REACH_LINGERING;
    if (waking && goal->waking == ACR_WAKE_IF_NEEDED && acr_reach_is_under_way(reader))
        return true;
    if (state != ACR_REACH_IDLE)
        finish(reader);
    if (!goal->overhear)
        acr_ledger_clear_leftovers(reader);
    bool probes_anyway = goal->waking == ACR_WAKE_ALWAYS || goal->waking == ACR_PROBE_ONLY;
    if (!probes_anyway && ledger_suits(reader, goal) &&
        acr_reader_time_ms(reader) + goal->awake_ms < acr_peer_awake_until(reader))
        return false;
    begin(reader, goal);
    return true;
}

acr_status acr_reach_run(acr_reader *reader, acr_goal *goal)
{
    reader->reach.commands++;
    acr_status status = acr_link_check(reader);
    if (status != ACR_OK || !acr_reach_start(reader, goal))
        return status;
    while (status == ACR_OK && !acr_reach_advance(reader, goal, &status))
        status = acr_link_step(reader);
    return status;
}
