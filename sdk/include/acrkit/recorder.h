/** @file Saving a reader's audio as a 16-bit WAV file of three channels: left, right, microphone.
 *  Library: acrkit-desktop. A recording holds whatever the link carried, so only its owner may read the file. */
#ifndef ACRKIT_RECORDER_H
#define ACRKIT_RECORDER_H

#include <acrkit/signal.h>

ACR_BEGIN_DECLS

/** A recording in progress. */
typedef struct acr_recorder acr_recorder;

/** How to record. */
typedef struct acr_recorder_options {
    size_t size;
    uint32_t sample_rate; /**< The reader's, in Hz; default 44100. */
    bool lock_step;       /**< For a virtual reader or pipe: the tap writes to the file itself and never drops audio.
                               By default it never blocks, and a thread writes, up to 10 seconds behind. */
} acr_recorder_options;

/** Begin a recording. The file is valid all along, in case the process is killed; past 4 GiB it becomes RF64.
 *  If @p path already holds data, that stays until acr_recorder_finish(), and the recording grows beside it.
 *  @return ACR_OK; ACR_ERR_IO; ACR_ERR_SAMPLE_RATE; ACR_ERR_ARG; ACR_ERR_MEMORY. */
ACR_API acr_status acr_recorder_open(const char *path, const acr_recorder_options *options, acr_recorder **recorder,
                                     acr_detail *detail);

/** The `tap` for acr_reader_options, with the recorder as `tap_context`. Call it from one thread at a time. */
ACR_API void acr_recorder_tap(void *recorder, const float *stereo, const float *microphone, size_t frames);

/** Write the rest and put the file in place, once the reader is closed. An empty recording replaces nothing.
 *  @return ACR_OK; ACR_ERR_IO, with any older file left as it was; ACR_ERR_LIMIT if the file is in place but has gaps,
 *  because the disk was too slow; ACR_ERR_STATE the second time. */
ACR_API acr_status acr_recorder_finish(acr_recorder *recorder, acr_detail *detail);

/** Wipe and free the recorder. Without acr_recorder_finish(), an older file is left as it was. */
ACR_API void acr_recorder_close(acr_recorder *recorder);

ACR_END_DECLS

#endif
