/** @file Recordings: their samples, and the frames in them. Library: acrkit-desktop.
 *
 *  Memory use does not grow with a recording's length. Use a handle from one thread at a time. */
#ifndef ACRKIT_SOUND_FILE_H
#define ACRKIT_SOUND_FILE_H

#include <acrkit/decoder.h>

ACR_BEGIN_DECLS

/** A recording, read once from start to end. */
typedef struct acr_sound_file acr_sound_file;

/** Open anything that libsndfile reads, or a WAV file whose header is unfinished. A @p path of "-" is standard input.
 *  From a pipe, uncompressed WAV is read as it comes; any other format is first copied to a nameless temporary file.
 *  A signal that interrupts a wait for a pipe ends the call with ACR_ERR_CANCELLED, here and in later calls.
 *  @return ACR_OK; ACR_ERR_IO; ACR_ERR_FORMAT, with the format and how to convert it in @p detail; ACR_ERR_ARG;
 *  ACR_ERR_MEMORY; ACR_ERR_UNSUPPORTED in a build without libsndfile. */
ACR_API acr_status acr_sound_file_open(const char *path, acr_sound_file **file, acr_detail *detail);

/** Close the file, and wipe and free the handle. */
ACR_API void acr_sound_file_close(acr_sound_file *file);

/** Its sample rate in Hz. */
ACR_API uint32_t acr_sound_file_sample_rate(const acr_sound_file *file);

/** Its number of channels, 1 to 1024. */
ACR_API uint32_t acr_sound_file_channels(const acr_sound_file *file);

/** Read the next samples, interleaved, with 1 as full scale. @p capacity and @p count are in samples per channel;
 *  @p count is 0 at the end. @return ACR_OK; ACR_ERR_IO; ACR_ERR_FORMAT if the file is damaged; ACR_ERR_CANCELLED. */
ACR_API acr_status acr_sound_file_read(acr_sound_file *file, float *samples, size_t capacity, size_t *count,
                                       acr_detail *detail);

/** Decode on to the next frame, good or damaged, on any channel, in order of their starts. A frame that several
 *  channels carry at the same moment comes once. Do not mix with acr_sound_file_read().
 *  @param[out] frame    Valid until the next call; NULL at the end.
 *  @param[out] channel  The first channel that carries it, from 0. May be NULL.
 *  @return As acr_sound_file_read(), after the frames before the fault; ACR_ERR_SAMPLE_RATE below
 *  ACR_MIN_SAMPLE_RATE; ACR_ERR_MEMORY. */
ACR_API acr_status acr_sound_file_next_frame(acr_sound_file *file, const acr_frame **frame, uint32_t *channel,
                                             acr_detail *detail);

/** Measure what has been decoded of one @p channel, as acr_decoder_measure() does. @return ACR_OK; ACR_ERR_ARG. */
ACR_API acr_status acr_sound_file_measure(acr_sound_file *file, uint32_t channel, acr_signal *signal);

/** End the present and all later reading with ACR_ERR_CANCELLED. Safe from any thread and from a signal handler. */
ACR_API void acr_sound_file_cancel(acr_sound_file *file);

ACR_END_DECLS

#endif
