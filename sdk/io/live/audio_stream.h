/* A full-duplex stream of floats: all that is used of PortAudio. */
#ifndef ACR_IO_AUDIO_STREAM_H
#define ACR_IO_AUDIO_STREAM_H

#include <acrkit/sound_card.h>

typedef struct acr_audio_stream {
    /* Set by the caller. `process` runs on the audio thread. */
    void (*process)(void *context, const float *input, float *output, size_t frames);
    void *context;

    void *handle;
    uint32_t sample_rate;
    char name[128]; /* of the output device */
} acr_audio_stream;

/* Arguments and results as acr_sound_card_open(). `stream` must stay where it is. */
acr_status acr_audio_stream_start(acr_audio_stream *stream, const char *device, acr_cable_end end, acr_detail *detail);

/* False once the device or its server has gone, as far as PortAudio has noticed. */
bool acr_audio_stream_is_active(const acr_audio_stream *stream);

/* Only for a stream that still runs. */
void acr_audio_stream_stop(acr_audio_stream *stream);

#endif
