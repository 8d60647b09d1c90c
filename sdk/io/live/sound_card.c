/* Joining a stream to a reader or a server, and noticing when it dies. */
#include <acrkit/sound_card.h>

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/base/options.h"
#include "sdk/base/system.h"
#include "sdk/io/live/audio_stream.h"
#include "sdk/support/detail.h"

enum { STALL_MS = 2000 };

struct acr_sound_card {
    acr_audio_stream stream;
    acr_cable_end end;

    /* The audio thread uses `user` only between raising `busy` and lowering it, and only while `attached`. */
    acr_sound_card_server user;
    void *user_context;
    atomic_bool attached, busy;
    atomic_uint blocks;
};

static void process(void *context, const float *input, float *output, size_t frames)
{
    acr_sound_card *card = context;
    card->busy = true;
    if (card->attached && input)
        card->user(card->user_context, input, output, frames);
    else
        memset(output, 0, frames * (card->end == ACR_CABLE_END_PHONE ? 2 : 1) * sizeof *output);
    card->busy = false;
    card->blocks++;
}

static void attach(acr_sound_card *card, acr_sound_card_server user, void *context)
{
    card->user = user;
    card->user_context = context;
    card->attached = true;
}

static void detach(void *context)
{
    acr_sound_card *card = context;
    card->attached = false;
    while (card->busy)
        acr_system_sleep(1);
}

acr_status acr_sound_card_open(const char *device, acr_cable_end end, acr_sound_card **card, acr_detail *detail)
{
    if (card)
        *card = NULL;
    if (!card || (end != ACR_CABLE_END_PHONE && end != ACR_CABLE_END_READER))
        return acr_fail_plainly(detail, ACR_ERR_ARG);
    acr_sound_card *made = calloc(1, sizeof *made);
    if (!made)
        return acr_fail_plainly(detail, ACR_ERR_MEMORY);
    made->end = end;
    made->stream = (acr_audio_stream){.process = process, .context = made};
    acr_status status = acr_audio_stream_start(&made->stream, device, end, detail);
    if (status == ACR_OK)
        *card = made;
    else
        free(made);
    return status;
}

void acr_sound_card_close(acr_sound_card *card)
{
    if (!card)
        return;
    detach(card);
    if (acr_sound_card_check(card, NULL) != ACR_OK)
        return; /* The handle stays too, in case the stream wakes up and calls process(). */
    acr_audio_stream_stop(&card->stream);
    free(card);
}

uint32_t acr_sound_card_sample_rate(const acr_sound_card *card)
{
    return card ? card->stream.sample_rate : 0;
}

static void process_reader(void *reader, const float *microphone, float *stereo, size_t frames)
{
    acr_reader_process_f32(reader, microphone, stereo, frames);
}

acr_status acr_sound_card_connect(acr_sound_card *card, const acr_reader_options *options, acr_reader **reader)
{
    if (reader)
        *reader = NULL;
    if (!card || !reader)
        return ACR_ERR_ARG;
    if (card->end != ACR_CABLE_END_PHONE || card->attached)
        return ACR_ERR_STATE;
    acr_reader_options ours;
    acr_status status = acr_options_copy(options, &ours, sizeof ours);
    ours.sample_rate = card->stream.sample_rate;
    ours.driver_context = card;
    ours.driver_exchange = NULL;
    ours.driver_close = detach;
    if (status == ACR_OK)
        status = acr_reader_open(&ours, reader);
    if (status == ACR_OK)
        attach(card, process_reader, *reader);
    return status;
}

acr_status acr_sound_card_serve(acr_sound_card *card, acr_sound_card_server server, void *context)
{
    if (!card || !server)
        return ACR_ERR_ARG;
    if (card->end != ACR_CABLE_END_READER || card->attached)
        return ACR_ERR_STATE;
    attach(card, server, context);
    return ACR_OK;
}

acr_status acr_sound_card_check(const acr_sound_card *card, acr_detail *detail)
{
    enum { STEP_MS = 5 };
    if (!card)
        return acr_fail_plainly(detail, ACR_ERR_ARG);
    unsigned blocks = card->blocks;
    for (unsigned waited = 0; waited < STALL_MS; waited += STEP_MS) {
        if (!acr_audio_stream_is_active(&card->stream))
            return acr_fail(detail, ACR_ERR_NO_DEVICE,
                            "the audio stream has stopped: the device '%s' was unplugged, or its sound server has gone",
                            card->stream.name);
        if (card->blocks != blocks)
            return ACR_OK;
        acr_system_sleep(STEP_MS);
    }
    return acr_fail(detail, ACR_ERR_AUDIO_STOPPED,
                    "the audio stream has stalled: the device '%s' has stopped delivering samples", card->stream.name);
}
