/* Listens in on a reader's microphone with a decoder of its own, and reports each frame's signal quality. */
#include <acrkit/decoder.h>
#include <acrkit/reader.h>
#include <acrkit/sim.h>
#include <stdio.h>

enum { SAMPLE_RATE = 44100 };

/* With a real sound card this runs on the audio thread: queue the figures there, and print them elsewhere. */
static void on_frame(void *context, const acr_frame *frame)
{
    int *good_frames = context;
    *good_frames += frame->damage == ACR_DAMAGE_NONE;
    printf("%.3f s: %zu bytes, %s, Eb/N0 %.1f dB, clock %+.1f%%\n", (double)frame->start / SAMPLE_RATE, frame->length,
           frame->damage ? "damaged" : "good", frame->ebn0_db, 100 * frame->clock_error);
}

static void on_audio(void *decoder, const float *stereo, const float *microphone, size_t frames)
{
    (void)stereo;
    acr_decoder_feed_f32(decoder, microphone, frames);
}

int main(void)
{
    acr_decoder *decoder = NULL;
    acr_sim *sim = NULL;
    acr_reader *reader = NULL;
    acr_reader_status answer;
    int good_frames = 0;

    acr_status status = acr_decoder_open(SAMPLE_RATE, on_frame, &good_frames, &decoder);
    acr_reader_options options = {.size = sizeof options, .tap = on_audio, .tap_context = decoder};
    if (status == ACR_OK)
        status = acr_sim_open("acr31,noise=12,clock=2", &sim, NULL);
    if (status == ACR_OK)
        status = acr_sim_connect(sim, &options, &reader);
    if (status == ACR_OK)
        status = acr_reader_get_status(reader, &answer);
    if (status != ACR_OK)
        puts(acr_strerror(status));

    acr_reader_close(reader);
    acr_sim_close(sim);
    acr_decoder_flush(decoder);
    acr_decoder_close(decoder);
    return status != ACR_OK || good_frames == 0;
}
