/** @file A reader on a sound card, through PortAudio. Library: acrkit-desktop.
 *
 *  PortAudio is one for the whole process: make these calls from one thread at a time. The readers that they open
 *  are as free as any other. ALSA and JACK print as they probe, so standard error is muted during these calls and
 *  those libraries' messages stay off, unless the environment has ACRKIT_AUDIO_DEBUG.
 *  In a build without PortAudio, listing and opening give ACR_ERR_UNSUPPORTED. */
#ifndef ACRKIT_SOUND_CARD_H
#define ACRKIT_SOUND_CARD_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

/** A sound card's input and output, as one full-duplex stream. */
typedef struct acr_sound_card acr_sound_card;

/** One device. The library owns it, and later releases may add fields at the end. */
typedef struct acr_sound_card_info {
    uint32_t number;      /**< May change when devices come and go. */
    const char *name;     /**< In UTF-8. */
    const char *system;   /**< Such as "ALSA". */
    uint32_t inputs;      /**< Channels. */
    uint32_t outputs;     /**< Channels. */
    uint32_t sample_rate; /**< Its own, in Hz. */
    bool default_input;
    bool default_output;
} acr_sound_card_info;

/** Called for each device. @p info is valid until it returns. */
typedef void (*acr_sound_card_visitor)(void *context, const acr_sound_card_info *info);

/** List the devices. @return ACR_OK, even for none; ACR_ERR_IO; ACR_ERR_ARG. */
ACR_API acr_status acr_sound_card_list(acr_sound_card_visitor visitor, void *context, acr_detail *detail);

/** Which end of the cable the sound card is. */
typedef enum acr_cable_end {
    ACR_CABLE_END_PHONE = 0, /**< Stereo out and a microphone in: a reader is plugged into it. */
    ACR_CABLE_END_READER = 1 /**< Stereo in and mono out: it stands in for a reader. */
} acr_cable_end;

/** Open a device at its own sample rate, or at a usual one if that is too low for the wake tone. It plays silence.
 *  @param device  A number, a name or part of one; "INPUT+OUTPUT" for two devices; NULL or "" for the defaults.
 *  @return ACR_OK; ACR_ERR_NO_DEVICE; ACR_ERR_NO_MICROPHONE; ACR_ERR_NO_STEREO; ACR_ERR_BUSY; ACR_ERR_SAMPLE_RATE;
 *  ACR_ERR_IO; ACR_ERR_ARG, also for a name that fits several devices; ACR_ERR_MEMORY. */
ACR_API acr_status acr_sound_card_open(const char *device, acr_cable_end end, acr_sound_card **card,
                                       acr_detail *detail);

/** Stop the stream and free the handle. Close its reader first. PortAudio can hang or abort when it closes a stream
 *  that has stalled or vanished, so such a stream is left to the end of the process. */
ACR_API void acr_sound_card_close(acr_sound_card *card);

/** The rate that the stream runs at, in Hz. */
ACR_API uint32_t acr_sound_card_sample_rate(const acr_sound_card *card);

/** At the phone's end, open a reader. The sample rate and driver in @p options, which may be NULL, are replaced.
 *  @return As acr_reader_open(); ACR_ERR_STATE at the reader's end, or while it has a reader. */
ACR_API acr_status acr_sound_card_connect(acr_sound_card *card, const acr_reader_options *options, acr_reader **reader);

/** Hears @p frames pairs of @p stereo and answers with as many @p microphone samples, as acr_sim_process() does. */
typedef void (*acr_sound_card_server)(void *context, const float *stereo, float *microphone, size_t frames);

/** At the reader's end, call @p server on the audio thread from now until acr_sound_card_close().
 *  @return ACR_OK; ACR_ERR_STATE at the phone's end, or the second time; ACR_ERR_ARG. */
ACR_API acr_status acr_sound_card_serve(acr_sound_card *card, acr_sound_card_server server, void *context);

/** Learn whether the stream still runs, by waiting up to 2 seconds for its next block.
 *  @return ACR_OK; ACR_ERR_NO_DEVICE if it has vanished; ACR_ERR_AUDIO_STOPPED if it has stalled; ACR_ERR_ARG. */
ACR_API acr_status acr_sound_card_check(const acr_sound_card *card, acr_detail *detail);

ACR_END_DECLS

#endif
