/* Both directions in one call, for apps with a single audio callback. */
#include "sdk/base/bytes.h"
#include "sdk/base/samples.h"
#include "sdk/link/handle.h"

/* Input goes first: it was recorded before this output plays, so it cannot hold the answer to it. */
void acr_reader_process_f32(acr_reader *reader, const float *microphone, float *stereo, size_t frames)
{
    acr_reader_capture_f32(reader, microphone, frames);
    acr_reader_render_f32(reader, stereo, frames);
    if (reader && reader->options.tap && microphone && stereo)
        reader->options.tap(reader->options.tap_context, stereo, microphone, frames);
}

void acr_reader_process_s16(acr_reader *reader, const int16_t *microphone, int16_t *stereo, size_t frames)
{
    acr_reader_capture_s16(reader, microphone, frames);
    acr_reader_render_s16(reader, stereo, frames);
    if (!reader || !reader->options.tap || !microphone || !stereo)
        return;
    float heard[ACR_AUDIO_CHUNK], played[2 * ACR_AUDIO_CHUNK];
    for (size_t done = 0; done < frames; done += ACR_AUDIO_CHUNK) {
        size_t count = acr_min_size(frames - done, ACR_AUDIO_CHUNK);
        acr_samples_to_f32(microphone + done, count, heard);
        acr_samples_to_f32(stereo + 2 * done, 2 * count, played);
        reader->options.tap(reader->options.tap_context, played, heard, count);
    }
}
