/** @file A reader at the far end of a shell command. Library: acrkit-desktop.
 *
 *  The command is written stereo s16le at 44100 Hz, and answers with as many mono samples, in lock step. One that
 *  holds samples back to fill a buffer is given up to 16384 in advance. */
#ifndef ACRKIT_PIPE_H
#define ACRKIT_PIPE_H

#include <acrkit/link.h>

ACR_BEGIN_DECLS

#define ACR_PIPE_SAMPLE_RATE 44100

/** A running command. */
typedef struct acr_pipe acr_pipe;

/** Start @p command with /bin/sh, in a process group of its own. It shares our standard error.
 *  @return ACR_OK; ACR_ERR_IO; ACR_ERR_ARG; ACR_ERR_MEMORY. */
ACR_API acr_status acr_pipe_open(const char *command, acr_pipe **pipe, acr_detail *detail);

/** End the command's input and wait for it; its group is killed if that takes seconds. Close the reader first. */
ACR_API void acr_pipe_close(acr_pipe *pipe);

/** Open the pipe's one reader. The sample rate and driver in @p options, which may be NULL, are replaced. Its calls
 *  give ACR_ERR_AUDIO_STOPPED once the command has ended, or has stalled for 10 seconds.
 *  @return As acr_reader_open(); ACR_ERR_STATE while it has a reader. */
ACR_API acr_status acr_pipe_connect(acr_pipe *pipe, const acr_reader_options *options, acr_reader **reader);

/** Learn why the audio stopped. @return ACR_OK if it has not; ACR_ERR_AUDIO_STOPPED; ACR_ERR_ARG. */
ACR_API acr_status acr_pipe_check(const acr_pipe *pipe, acr_detail *detail);

ACR_END_DECLS

#endif
