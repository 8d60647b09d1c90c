#include "sdk/sim/jack.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/sim.h"

enum {
    TICK = ACR_SIM_TICK,
    SHORTEST_TONE_MS = 50,
    TONE_RELEASE_MS = 8, /* the detector's lag */
    LEAD_BITS = 12,
    LATEST_MS = 4000,
    SWIPER_PATIENCE_MS = 1500
};

static uint64_t samples(const acr_sim *sim, uint64_t ms)
{
    return ms * sim->spec.sample_rate / 1000;
}

static uint32_t below(acr_sim *sim, size_t bound)
{
    return (uint32_t)(acr_channel_random(&sim->jack.random) * (double)bound);
}

static bool chance(acr_sim *sim, uint32_t percent)
{
    return percent && below(sim, 100) < percent;
}

static bool frame_is_lost(acr_sim *sim)
{
    return ++sim->jack.frames == sim->spec.drop || chance(sim, sim->spec.lose);
}

void acr_sim_jack_post(acr_sim *sim, acr_sim_outbox *outbox, const acr_message *message, uint32_t after_ms)
{
    if (outbox->count == ACR_SIM_OUTBOX)
        return;
    uint64_t from = sim->jack.now + samples(sim, sim->spec.delay_ms);
    if (outbox->count && outbox->letters[(outbox->first + outbox->count - 1) % ACR_SIM_OUTBOX].due > from)
        from = outbox->letters[(outbox->first + outbox->count - 1) % ACR_SIM_OUTBOX].due;
    uint64_t late_ms = chance(sim, sim->spec.late) ? below(sim, LATEST_MS) : 0;
    outbox->letters[(outbox->first + outbox->count++) % ACR_SIM_OUTBOX] =
        (struct acr_sim_letter){*message, from + samples(sim, after_ms + late_ms)};
}

static bool can_hear(const acr_sim *sim, const acr_frame *frame)
{
    const acr_sim_jack *jack = &sim->jack;
    return jack->power == ACR_SIM_AWAKE && !jack->in_tone && !jack->falling_asleep &&
           frame->start + samples(sim, TONE_RELEASE_MS) >= jack->awake_at && frame->bit_rate == sim->spec.bit_rate &&
           (frame->inverted || !sim->spec.upside_down);
}

static void on_frame(void *context, const acr_frame *frame)
{
    acr_sim *sim = context;
    acr_sim_jack *jack = &sim->jack;
    if (!can_hear(sim, frame) || frame_is_lost(sim))
        return;
    jack->traffic_at = jack->now;
    acr_message message = acr_sim_result(ACR_RESULT_BAD_CHECKSUM);
    if (frame->damage || !acr_frame_is_from(ACR_SENDER_PHONE, frame->bytes, frame->length) ||
        chance(sim, sim->spec.damage)) {
        if (frame->length && frame->bytes[0] != ACR_FRAME_START)
            message = acr_sim_result(ACR_RESULT_BAD_START_BYTE);
        acr_sim_jack_post(sim, &jack->answers, &message, 0);
        return;
    }
    message.length = frame->length - ACR_FRAME_OVERHEAD;
    memcpy(message.bytes, frame->bytes + ACR_FRAME_HEADER, message.length);
    /* A phone that keeps the reader awake with GetStatus must not put a slow swipe off for ever. */
    if (message.bytes[0] != ACR_ASK_STATUS || jack->now - jack->idle_since < samples(sim, SWIPER_PATIENCE_MS))
        jack->idle_since = jack->now;
    acr_sim_handle(sim, &message);
    acr_wipe(&message, sizeof message);
    jack->failure = acr_sim_save(sim, NULL);
}

static void power_down(acr_sim *sim)
{
    acr_sim_jack *jack = &sim->jack;
    jack->power = ACR_SIM_ASLEEP;
    jack->falling_asleep = false;
    jack->answers.count = jack->swipes.count = 0;
    acr_modulator_send(&jack->modulator, jack->frame, 0, 0);
    acr_sim_forget_session(sim);
}

static void announce(acr_sim *sim)
{
    acr_message result = acr_sim_result(ACR_RESULT_SUCCESS);
    if (sim->spec.announce)
        acr_sim_jack_post(sim, &sim->jack.answers, &result, 0);
}

static void follow_tone(acr_sim *sim)
{
    acr_sim_jack *jack = &sim->jack;
    if (!jack->in_tone)
        jack->tone_since = jack->now;
    if (jack->now - jack->tone_since >= samples(sim, SHORTEST_TONE_MS)) {
        power_down(sim);
        jack->power = ACR_SIM_RESETTING;
        jack->awake_at = jack->now + samples(sim, sim->spec.boot_ms);
    } else if (jack->power == ACR_SIM_RESETTING && jack->now >= jack->awake_at) {
        jack->power = ACR_SIM_AWAKE;
        jack->traffic_at = jack->idle_since = jack->now;
        announce(sim);
    }
}

static bool send_if_due(acr_sim *sim, acr_sim_outbox *outbox)
{
    acr_sim_jack *jack = &sim->jack;
    const struct acr_sim_letter *letter = &outbox->letters[outbox->first];
    if (!outbox->count || letter->due > jack->now)
        return false;
    outbox->first = (outbox->first + 1) % ACR_SIM_OUTBOX;
    outbox->count--;
    size_t length = acr_frame_wrap(ACR_SENDER_READER, letter->message.bytes, letter->message.length, jack->frame);
    if (chance(sim, sim->spec.damage))
        jack->frame[below(sim, length)] ^= (uint8_t)(1 + below(sim, 255));
    if (!frame_is_lost(sim))
        acr_modulator_send(&jack->modulator, jack->frame, length, LEAD_BITS);
    return true;
}

static void swipe_if_due(acr_sim *sim)
{
    acr_sim_jack *jack = &sim->jack;
    if (sim->swipe.waiting)
        acr_sim_read_stripe(sim, sim->swipe.has[0] ? sim->swipe.text[0] : NULL,
                            sim->swipe.has[1] ? sim->swipe.text[1] : NULL);
    else if (sim->spec.swipe_ms && !jack->answers.count && !acr_decoder_in_frame(jack->decoder) &&
             jack->now - jack->idle_since >= samples(sim, sim->spec.swipe_ms))
        acr_sim_read_stripe(sim, ACR_SIM_TRACK1, ACR_SIM_TRACK2);
    else
        return;
    acr_wipe(&sim->swipe, sizeof sim->swipe);
    jack->idle_since = jack->now;
    jack->failure = acr_sim_save(sim, NULL);
}

static void work_awake(acr_sim *sim)
{
    acr_sim_jack *jack = &sim->jack;
    if (acr_modulator_busy(&jack->modulator) || send_if_due(sim, &jack->answers) || send_if_due(sim, &jack->swipes)) {
        jack->traffic_at = jack->now;
        if (jack->now - jack->idle_since < samples(sim, SWIPER_PATIENCE_MS))
            jack->idle_since = jack->now;
        return;
    }
    if (!jack->swipes.count && !jack->falling_asleep)
        swipe_if_due(sim);
    if (jack->answers.count || jack->swipes.count)
        return;
    if (jack->falling_asleep) {
        power_down(sim);
    } else if (jack->now - jack->traffic_at >= samples(sim, sim->sleep_seconds * 1000ULL) &&
               !acr_decoder_in_frame(jack->decoder)) {
        jack->falling_asleep = true;
        announce(sim);
    }
}

static void speak(acr_sim *sim, float *microphone, size_t frames)
{
    acr_sim_jack *jack = &sim->jack;
    bool sounding = jack->power == ACR_SIM_AWAKE && jack->failure == ACR_OK && jack->talking;
    if (sounding)
        acr_unsteady_render(&jack->timing, &jack->modulator, microphone, frames);
    for (size_t i = 0; i < frames; i++)
        microphone[i] = sounding ? microphone[i] * (float)sim->spec.level : 0;
}

static void process_part_of_tick(acr_sim *sim, const float *stereo, float *microphone, size_t frames)
{
    acr_sim_jack *jack = &sim->jack;
    size_t filled = jack->now % TICK, data_side = sim->spec.swapped;
    for (size_t i = 0; i < frames; i++) {
        jack->data[filled + i] = stereo[2 * i + data_side];
        jack->tone[filled + i] = stereo[2 * i + 1 - data_side];
    }
    speak(sim, microphone, frames);
    for (size_t i = 0; sim->spec.loopback && i < frames; i++)
        microphone[i] = stereo[2 * i] * (float)sim->spec.level;
    acr_channel_apply(&jack->channel, microphone, frames);
    jack->now += frames;
    if (jack->now % TICK || sim->spec.loopback)
        return;

    jack->in_tone = acr_wake_detector_feed(&jack->wake, jack->tone, TICK);
    follow_tone(sim);
    acr_decoder_feed_f32(jack->decoder, jack->data, TICK);
    if (jack->power == ACR_SIM_AWAKE)
        work_awake(sim);
    jack->talking = !sim->spec.silent || acr_modulator_busy(&jack->modulator);
}

acr_status acr_sim_process(acr_sim *sim, const float *stereo, float *microphone, size_t frames)
{
    if (!sim || !stereo || !microphone)
        return ACR_ERR_ARG;
    if (acr_sim_is_usb(sim))
        return ACR_ERR_UNSUPPORTED;
    pthread_mutex_lock(&sim->mutex);
    size_t done = 0;
    for (size_t count; done < frames && sim->jack.failure == ACR_OK; done += count) {
        count = acr_min_size(frames - done, TICK - (size_t)(sim->jack.now % TICK));
        process_part_of_tick(sim, stereo + 2 * done, microphone + done, count);
    }
    memset(microphone + done, 0, (frames - done) * sizeof *microphone);
    acr_status status = sim->jack.failure;
    pthread_mutex_unlock(&sim->mutex);
    return status;
}

acr_status acr_sim_jack_open(acr_sim *sim)
{
    const acr_sim_spec *spec = &sim->spec;
    acr_sim_jack *jack = &sim->jack;
    acr_channel_options path = {.seed = spec->seed,
                                .ebn0_db = spec->noise_db,
                                .bit_rate = spec->bit_rate,
                                .signal_rms = (spec->level > 0 ? spec->level : 1) * 0.7071,
                                .echo = spec->echo,
                                .echo_ms = 700.0 / (double)spec->bit_rate,
                                .hum = spec->hum,
                                .invert = spec->invert != 0,
                                .clip = 1};
    jack->random = spec->seed;
    acr_wake_detector_init(&jack->wake, spec->sample_rate);
    acr_status status = acr_channel_init(&jack->channel, spec->sample_rate, &path);
    if (status == ACR_OK)
        status = acr_modulator_init(&jack->modulator, spec->sample_rate, spec->bit_rate);
    if (status != ACR_OK)
        return status;
    acr_unsteady_options timing = {.seed = spec->seed,
                                   .rate_hz = spec->rate_hz * (1 + spec->clock_percent / 100),
                                   .jitter = spec->jitter_percent / 100,
                                   .pause_ms = spec->pause_ms};
    acr_unsteady_init(&jack->timing, spec->sample_rate, &timing);
    return acr_decoder_open(spec->sample_rate, on_frame, sim, &jack->decoder);
}

void acr_sim_jack_close(acr_sim *sim)
{
    acr_decoder_close(sim->jack.decoder);
}
