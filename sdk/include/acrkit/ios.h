/** @file A reader on an iPhone's or iPad's headset jack, or on an adapter for one. Only in the iOS library.
 *
 *  The driver runs the app's audio session and a RemoteIO unit, so open one such reader at a time. It plays only while
 *  the route is a wired headset with a microphone, and recovers by itself from each of these, which meanwhile are the
 *  result of every command and arrive as ACR_EVENT_AUDIO: ACR_ERR_PERMISSION; ACR_ERR_AUDIO_INTERRUPTED, also in the
 *  background; ACR_ERR_NO_HEADSET; ACR_ERR_NO_MICROPHONE; ACR_ERR_NO_STEREO; ACR_ERR_SAMPLE_RATE; ACR_ERR_LOW_VOLUME;
 *  ACR_ERR_AUDIO_STOPPED. It never asks for the microphone permission: the app does, before or after opening. */
#ifndef ACRKIT_IOS_H
#define ACRKIT_IOS_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

/** How to run the audio. */
typedef struct acr_ios_options {
    size_t size;
    float min_volume; /**< The system volume, up to 1, below which the status is ACR_ERR_LOW_VOLUME; default 0.9. */
} acr_ios_options;

/** Open a reader and start its audio; acr_reader_close() stops it. The reader need not be plugged in yet.
 *  @param options  May be NULL. The default sample rate is 48000, the driver is replaced, and `tap` is not called.
 *  @param audio    May be NULL.
 *  @return As acr_reader_open(). */
ACR_API acr_status acr_ios_open(const acr_reader_options *options, const acr_ios_options *audio, acr_reader **reader);

ACR_END_DECLS

#endif
