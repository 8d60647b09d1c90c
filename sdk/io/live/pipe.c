#include <acrkit/pipe.h>

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sdk/base/options.h"
#include "sdk/io/live/child.h"
#include "sdk/io/pcm.h"
#include "sdk/link/clock.h"
#include "sdk/link/output.h"
#include "sdk/support/detail.h"

enum {
    BLOCK = ACR_AUDIO_CHUNK,
    POLL_MS = 50,
    HOLDING_BACK_MS = 1000,
    STALL_MS = 10000,
    EXIT_MS = 3000,
    FIRST_ADVANCE = 2048,
    MAX_ADVANCE = 16384
};

struct acr_pipe {
    acr_child child;
    acr_reader *reader;
    unsigned waited_ms; /* since the command last moved a byte; counted, so that time spent suspended is left out */
    uint64_t answered;  /* samples */
    size_t advance;     /* how many samples the command may hold back */
    size_t silence_due; /* of those, the ones that the reader has yet to be given silence for */
    bool deaf;
    size_t answer_length;
    uint8_t answer[BLOCK * ACR_PCM_WIDTH];
    atomic_bool failed;
    acr_detail failure;
};

static acr_status mark_failed(acr_pipe *pipe)
{
    pipe->failed = true;
    return ACR_ERR_AUDIO_STOPPED;
}

static acr_status report_end(acr_pipe *pipe)
{
    enum { SHELL_NOT_FOUND = 127 };
    bool ended = acr_child_wait(&pipe->child, HOLDING_BACK_MS);
    int status = pipe->child.wait_status;
    if (!ended)
        acr_detail_set(&pipe->failure, "the pipe's command closed its output");
    else if (WIFSIGNALED(status))
        acr_detail_set(&pipe->failure, "the pipe's command was killed by signal %d", WTERMSIG(status));
    else
        acr_detail_set(&pipe->failure, "the pipe's command ended with exit status %d%s", WEXITSTATUS(status),
                       WEXITSTATUS(status) == SHELL_NOT_FOUND ? " (not found)" : "");
    return mark_failed(pipe);
}

static acr_status await(acr_pipe *pipe, int descriptor, short event)
{
    int ready = poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, POLL_MS);
    if (ready > 0)
        return ACR_OK;
    pipe->waited_ms += ready == 0 ? POLL_MS : 0;
    if (pipe->waited_ms < STALL_MS)
        return acr_link_check(pipe->reader);
    acr_detail_set(&pipe->failure,
                   "the pipe's command has stalled: it has %s for %d s. It must answer every 4 bytes with 2",
                   event == POLLOUT ? "read nothing" : "not answered", STALL_MS / 1000);
    return mark_failed(pipe);
}

/* A command that answers without reading, as one that replays a file does, would block us while we block it. */
static bool is_deaf(acr_pipe *pipe)
{
    struct pollfd answer = {.fd = pipe->child.output, .events = POLLIN};
    pipe->deaf = pipe->deaf || (pipe->waited_ms >= HOLDING_BACK_MS && poll(&answer, 1, 0) > 0);
    return pipe->deaf;
}

/* The block is smaller than PIPE_BUF, so it is written whole or not at all. */
static acr_status send_block(acr_pipe *pipe, const float *stereo, size_t frames)
{
    uint8_t bytes[2 * BLOCK * ACR_PCM_WIDTH];
    acr_pcm_pack(stereo, 2 * frames, bytes);
    acr_status status = ACR_OK;
    while (status == ACR_OK && write(pipe->child.input, bytes, 2 * frames * ACR_PCM_WIDTH) < 0 && !is_deaf(pipe))
        status = await(pipe, pipe->child.input, POLLOUT);
    return status;
}

/* A filter such as sox answers only when its buffer is full, so it needs samples in advance. That shows at once; a
 * command that pauses later on is just waited for, which keeps runs repeatable. */
static bool grant_advance(acr_pipe *pipe)
{
    if (pipe->waited_ms < HOLDING_BACK_MS || pipe->advance == MAX_ADVANCE || pipe->answered > 2 * MAX_ADVANCE ||
        !acr_child_has_read_all(&pipe->child))
        return false;
    pipe->silence_due = pipe->advance ? pipe->advance : FIRST_ADVANCE;
    pipe->advance += pipe->silence_due;
    return true;
}

static acr_status receive_block(acr_pipe *pipe, float *microphone, size_t frames)
{
    size_t wanted = frames * ACR_PCM_WIDTH;
    while (!pipe->silence_due && pipe->answer_length < wanted) {
        acr_status status = await(pipe, pipe->child.output, POLLIN);
        if (status != ACR_OK)
            return status;
        ssize_t count = read(pipe->child.output, pipe->answer + pipe->answer_length, wanted - pipe->answer_length);
        if (count == 0)
            return report_end(pipe);
        if (count > 0) {
            pipe->answer_length += (size_t)count;
            pipe->waited_ms = 0;
        } else if (grant_advance(pipe)) {
            pipe->waited_ms -= HOLDING_BACK_MS / 4; /* time to answer before the next grant */
        }
    }
    if (pipe->silence_due) {
        pipe->silence_due -= acr_min_size(pipe->silence_due, frames);
        memset(microphone, 0, frames * sizeof *microphone);
        return ACR_OK;
    }
    acr_pcm_unpack(pipe->answer, frames, microphone);
    pipe->answer_length = 0;
    pipe->answered += frames;
    return ACR_OK;
}

static acr_status exchange(void *context, const float *stereo, float *microphone, size_t frames)
{
    acr_pipe *pipe = context;
    if (pipe->failed || frames != BLOCK)
        return pipe->failed ? ACR_ERR_AUDIO_STOPPED : ACR_ERR_ARG;
    acr_status status = send_block(pipe, stereo, frames);
    return status == ACR_OK ? receive_block(pipe, microphone, frames) : status;
}

static void forget_reader(void *context)
{
    ((acr_pipe *)context)->reader = NULL;
}

acr_status acr_pipe_open(const char *command, acr_pipe **pipe, acr_detail *detail)
{
    if (pipe)
        *pipe = NULL;
    if (!pipe || !command || !*command)
        return acr_fail(detail, ACR_ERR_ARG, "a pipe needs a command");
    acr_pipe *made = calloc(1, sizeof *made);
    if (!made)
        return acr_fail_plainly(detail, ACR_ERR_MEMORY);
    int error = acr_child_start(&made->child, command);
    if (error) {
        free(made);
        return acr_fail(detail, ACR_ERR_IO, "cannot start the pipe's command: %s", strerror(error));
    }
    *pipe = made;
    return ACR_OK;
}

void acr_pipe_close(acr_pipe *pipe)
{
    if (!pipe)
        return;
    acr_child_stop(&pipe->child, pipe->failed || pipe->deaf || pipe->waited_ms ? POLL_MS : EXIT_MS);
    acr_wipe(pipe, sizeof *pipe);
    free(pipe);
}

acr_status acr_pipe_connect(acr_pipe *pipe, const acr_reader_options *options, acr_reader **reader)
{
    if (reader)
        *reader = NULL;
    if (!pipe || !reader)
        return ACR_ERR_ARG;
    acr_reader_options ours;
    acr_status status = pipe->reader ? ACR_ERR_STATE : acr_options_copy(options, &ours, sizeof ours);
    if (status != ACR_OK)
        return status;
    ours.sample_rate = ACR_PIPE_SAMPLE_RATE;
    ours.driver_context = pipe;
    ours.driver_exchange = exchange;
    ours.driver_close = forget_reader;
    status = acr_reader_open(&ours, reader);
    pipe->reader = *reader;
    return status;
}

acr_status acr_pipe_check(const acr_pipe *pipe, acr_detail *detail)
{
    if (!pipe)
        return acr_fail_plainly(detail, ACR_ERR_ARG);
    return pipe->failed ? acr_fail(detail, ACR_ERR_AUDIO_STOPPED, "%s", pipe->failure.text) : ACR_OK;
}
