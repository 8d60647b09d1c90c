#include "sdk/link/tests/far_end.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"

enum { SAMPLE_RATE = 44100, LEAD_BITS = 16 };

acr_test_bytes acr_far_wrap(const uint8_t *message, size_t length)
{
    acr_test_bytes frame;
    frame.length = acr_frame_wrap(ACR_SENDER_READER, message, length, frame.bytes);
    return frame;
}

void acr_far_send_frame(acr_far_end *far, const acr_test_bytes *frame, uint32_t after_ms)
{
    assert_true(far->queued - far->sent < ACR_COUNT(far->queue) - 1);
    size_t at = far->queued++ % ACR_COUNT(far->queue);
    far->queue[at].frame = *frame;
    far->queue[at].due = far->now + (uint64_t)after_ms * SAMPLE_RATE / 1000;
}

void acr_far_send(acr_far_end *far, const char *message_hex, uint32_t after_ms)
{
    acr_test_bytes message = acr_test_hex(message_hex), frame = acr_far_wrap(message.bytes, message.length);
    acr_far_send_frame(far, &frame, after_ms);
}

static void on_frame(void *context, const acr_frame *frame)
{
    acr_far_end *far = context;
    bool deaf = far->deaf_ms && frame->start < far->talked_until + far->deaf_ms * SAMPLE_RATE / 1000;
    far->frames_at_other_rate += far->awake && frame->bit_rate != ACR_BIT_RATE_10000;
    if (!far->awake || deaf || frame->damage || frame->bit_rate != ACR_BIT_RATE_10000)
        return;
    memcpy(far->last_frame.bytes, frame->bytes, far->last_frame.length = frame->length);
    const uint8_t *message = frame->bytes + ACR_FRAME_HEADER;
    if (message[0] != 0x6E && message[0] != 0x6F)
        far->last_request = far->last_frame;
    far->requests[message[0]]++;
    if (far->handler && far->handler(far, message, frame->length - ACR_FRAME_OVERHEAD))
        return;
    if (message[0] == 0x6E)
        acr_far_send(far, "80 01 0A 00", 0);
    if (message[0] == 0x6F)
        acr_far_send(far, "81 46 41 52", 0);
}

static acr_status exchange(void *context, const float *stereo, float *microphone, size_t frames)
{
    acr_far_end *far = context;
    size_t next = far->sent % ACR_COUNT(far->queue);
    if (!acr_modulator_busy(&far->modulator) && far->sent < far->queued && far->queue[next].due <= far->now) {
        acr_modulator_send(&far->modulator, far->queue[next].frame.bytes, far->queue[next].frame.length, LEAD_BITS);
        far->sent++;
    }
    memset(microphone, 0, frames * sizeof *microphone);
    bool talking = acr_modulator_busy(&far->modulator);
    if (talking || far->awake)
        acr_modulator_render(&far->modulator, microphone, frames);
    if (talking)
        far->talked_until = far->now + frames;

    float left[128], right[128];
    assert_true(frames <= ACR_COUNT(left));
    for (size_t i = 0; i < frames; i++) {
        left[i] = stereo[2 * i];
        right[i] = stereo[2 * i + 1];
    }
    far->now += frames;
    bool in_tone = acr_wake_detector_feed(&far->wake, right, frames);
    far->wakes += in_tone && !far->in_tone;
    far->awake = in_tone ? false : far->awake || far->in_tone;
    far->in_tone = in_tone;
    acr_decoder_feed_f32(far->decoder, left, frames);
    return ACR_OK;
}

int acr_far_setup(void **state)
{
    acr_far_end *far = *state = calloc(1, sizeof *far);
    if (!far)
        return -1;
    acr_wake_detector_init(&far->wake, SAMPLE_RATE);
    assert_ok(acr_modulator_init(&far->modulator, SAMPLE_RATE, ACR_BIT_RATE_10000));
    assert_ok(acr_decoder_open(SAMPLE_RATE, on_frame, far, &far->decoder));
    acr_reader_options options = {.size = sizeof options, .driver_context = far, .driver_exchange = exchange};
    assert_ok(acr_reader_open(&options, &far->reader));
    return 0;
}

int acr_far_teardown(void **state)
{
    acr_far_end *far = *state;
    acr_reader_close(far->reader);
    acr_decoder_close(far->decoder);
    free(far);
    return 0;
}
