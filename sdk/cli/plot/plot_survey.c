#include "sdk/cli/plot/plot_survey.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "dsp/line.h"
#include "dsp/simd.h"
#include "sdk/base/bytes.h"
#include "sdk/cli/console/report.h"
#include "sdk/cli/explain/describe.h"
#include "sdk/cli/explain/no_frames.h"
#include "sdk/cli/session/connect.h"
#include "sdk/cli/session/failure.h"
#include "sdk/io/files/sound_file.h"

enum { BLOCK = 8192, MARGIN_BITS = 4, EYE_BITS_BEFORE_DAMAGE = 180 };

#define LARGEST_SAMPLE 1e6F

typedef void (*sample_taker)(acr_plot *plot, size_t strip, uint64_t at, float sample);

static int open_from_start(acr_cli *cli, const char *path, acr_sound_file **file)
{
    if (strcmp(path, "-") == 0)
        lseek(STDIN_FILENO, 0, SEEK_SET);
    return acr_cli_open_recording(cli, path, file);
}

/* Doubles the columns' width until this sample has one. */
static size_t column_for(acr_plot *plot, uint64_t at)
{
    for (; (at - plot->from) / plot->column_width >= ACR_PLOT_COLUMNS; plot->column_width *= 2) {
        for (acr_plot_strip *strip = plot->strips; strip < plot->strips + plot->strip_count; strip++) {
            for (size_t i = 0; i < ACR_PLOT_COLUMNS / 2; i++) {
                acr_plot_column a = strip->columns[2 * i], b = strip->columns[2 * i + 1];
                strip->columns[i] = (acr_plot_column){acr_lesser(a.low, b.low), acr_greater(a.high, b.high),
                                                      a.good || b.good, a.damaged || b.damaged};
            }
            for (size_t i = ACR_PLOT_COLUMNS / 2; i < ACR_PLOT_COLUMNS; i++)
                strip->columns[i] = (acr_plot_column){.low = INFINITY, .high = -INFINITY};
        }
    }
    return (size_t)((at - plot->from) / plot->column_width);
}

static void mark_frame(acr_plot *plot, const acr_frame *frame, size_t strip)
{
    size_t last = column_for(plot, frame->end < plot->to ? frame->end : plot->to - 1);
    for (size_t i = frame->start > plot->from ? column_for(plot, frame->start) : 0; i <= last; i++)
        *(frame->damage ? &plot->strips[strip].columns[i].damaged : &plot->strips[strip].columns[i].good) = true;
    ++*(frame->damage ? &plot->damaged : &plot->good);
    if (plot->mark_count >= (frame->damage ? ACR_COUNT(plot->marks) : ACR_PLOT_MARKS))
        return;
    acr_plot_mark *mark = &plot->marks[plot->mark_count++];
    *mark = (acr_plot_mark){*frame, acr_cli_message_name(frame), plot->good + plot->damaged, strip};
    mark->frame.bytes = NULL;
    if (!plot->subject || (frame->damage && !plot->subject->frame.damage))
        plot->subject = mark;
}

static int find_frames(acr_sound_file *file, acr_plot *plot)
{
    for (;;) {
        const acr_frame *frame;
        unsigned channel;
        acr_detail detail;
        acr_status status = acr_sound_file_next_frame(file, &frame, &channel, &detail);
        if (status == ACR_ERR_FORMAT) {
            acr_cli_warn("%s; drawing what comes before", detail.text);
            return ACR_EXIT_OK;
        }
        if (status != ACR_OK || !frame || frame->start >= plot->to)
            return acr_cli_check_detail(status, &detail);
        if (channel - plot->first_channel < plot->strip_count && frame->end >= plot->from)
            mark_frame(plot, frame, channel - plot->first_channel);
    }
}

static void judge_signals(acr_sound_file *file, acr_plot *plot)
{
    size_t best = 0;
    for (size_t i = 0; i < plot->strip_count; i++) {
        acr_sound_file_measure(file, plot->first_channel + (unsigned)i, &plot->strips[i].signal);
        if (acr_cli_is_more_promising(&plot->strips[i].signal, &plot->strips[best].signal))
            best = i;
    }
    plot->subject_strip = plot->subject ? plot->subject->strip : best;
    plot->measured_rate =
        plot->subject ? plot->subject->frame.measured_rate : acr_signal_measured_rate(&plot->strips[best].signal);
    if (plot->good == 0)
        acr_cli_explain_signal(&plot->strips[plot->subject_strip].signal, plot->sample_rate, plot->damaged,
                               &plot->cause);
}

/* Reads from the start of the file up to `*end`, and lowers that if the file is shorter. */
static int read_samples(acr_cli *cli, const char *path, acr_plot *plot, sample_taker take, uint64_t *end)
{
    acr_sound_file *file;
    int code = open_from_start(cli, path, &file);
    if (code)
        return code;
    size_t channels = acr_sound_file_channels(file), count = 1;
    if (channels != plot->channels)
        return acr_cli_fail("%s changed while it was being read", plot->title);
    uint64_t at = 0;
    while (!code && at < *end && count > 0) {
        float block[BLOCK];
        acr_detail detail;
        acr_status status = acr_sound_file_read(file, block, BLOCK / channels, &count, &detail);
        if (status == ACR_ERR_FORMAT)
            break; /* find_frames() has warned of it */
        code = acr_cli_check_detail(status, &detail);
        for (size_t i = 0; !code && i < count && at < *end; i++, at++) {
            for (size_t strip = 0; strip < plot->strip_count; strip++) {
                float sample = block[i * channels + plot->first_channel + strip];
                take(plot, strip, at, isnan(sample) ? 0 : acr_within(sample, LARGEST_SAMPLE));
            }
        }
    }
    *end = at;
    return code;
}

static void take_for_outline(acr_plot *plot, size_t index, uint64_t at, float sample)
{
    if (at < plot->from)
        return;
    acr_plot_strip *strip = &plot->strips[index];
    acr_plot_column *column = &strip->columns[column_for(plot, at)];
    column->low = acr_lesser(column->low, sample);
    column->high = acr_greater(column->high, sample);
    if (fabsf(sample) > strip->peak) {
        strip->peak = fabsf(sample);
        strip->peak_at = at;
    }
}

static void add_to_excerpt(acr_plot_excerpt *excerpt, uint64_t at, float sample)
{
    if (at >= excerpt->first && excerpt->count < excerpt->wanted)
        excerpt->samples[excerpt->count++] = sample;
}

static void take_for_excerpts(acr_plot *plot, size_t strip, uint64_t at, float sample)
{
    if (strip == plot->subject_strip) {
        add_to_excerpt(&plot->close_up, at, sample);
        add_to_excerpt(&plot->eye, at, sample);
    }
}

/* Returns where the excerpt ends. */
static uint64_t aim(acr_plot_excerpt *excerpt, double start, double bit_length, double bits)
{
    excerpt->first = (uint64_t)fmax(start - MARGIN_BITS * bit_length, 0);
    excerpt->origin = start - (double)excerpt->first;
    excerpt->bit_length = bit_length;
    excerpt->wanted = (size_t)fmin((bits + 2 * MARGIN_BITS) * bit_length, ACR_PLOT_EXCERPT);
    return excerpt->first + excerpt->wanted;
}

/* At the subject or, without one, at the loudest moment. Returns how far the file must be read. */
static uint64_t aim_excerpts(acr_plot *plot)
{
    const acr_plot_strip *strip = &plot->strips[plot->subject_strip];
    acr_frame frame = {.start = strip->peak > 0 ? strip->peak_at : plot->from};
    if (plot->subject)
        frame = plot->subject->frame;
    double rate = plot->measured_rate > 0 ? plot->measured_rate : acr_bit_rate_hz(ACR_BIT_RATE_2756);
    double bit_length = plot->sample_rate / rate;
    double byte = (double)(frame.damage ? frame.damage_at : frame.start);
    double bits_before = fmin(round((byte - (double)frame.start) / bit_length), EYE_BITS_BEFORE_DAMAGE);
    double eye_start = byte - bits_before * bit_length;
    double eye_bits = plot->subject ? ((double)frame.end - eye_start) / bit_length : ACR_PLOT_EYE_BITS;
    uint64_t eye_end = aim(&plot->eye, eye_start, bit_length, fmin(eye_bits, ACR_PLOT_EYE_BITS));
    uint64_t end = aim(&plot->close_up, byte - ACR_PLOT_CLOSE_UP_LEAD * bit_length, bit_length, ACR_PLOT_CLOSE_UP_BITS);
    return end > eye_end ? end : eye_end;
}

static int set_view(acr_sound_file *file, const acr_plot_view *view, acr_plot *plot)
{
    plot->sample_rate = acr_sound_file_sample_rate(file);
    plot->channels = acr_sound_file_channels(file);
    if (view->channel > plot->channels)
        return acr_cli_fail("%s has no channel %lu; it has %u", plot->title, (unsigned long)view->channel,
                            plot->channels);
    file->only_channel = view->channel;
    plot->first_channel = view->channel ? view->channel - 1 : 0;
    plot->strip_count = view->channel ? 1 : acr_min_size(plot->channels, ACR_PLOT_STRIPS);
    if (!view->channel && plot->channels > ACR_PLOT_STRIPS)
        acr_cli_warn("only %d of the %u channels are drawn; --channel picks another", ACR_PLOT_STRIPS, plot->channels);
    plot->from = (uint64_t)(view->from_s * plot->sample_rate);
    plot->to = view->to_s > 0 ? (uint64_t)(view->to_s * plot->sample_rate) + 1 : UINT64_MAX;
    plot->column_width = 1;
    for (size_t i = 0; i < plot->strip_count * ACR_PLOT_COLUMNS; i++)
        plot->strips[i / ACR_PLOT_COLUMNS].columns[i % ACR_PLOT_COLUMNS] =
            (acr_plot_column){.low = INFINITY, .high = -INFINITY};
    return ACR_EXIT_OK;
}

int acr_plot_survey(acr_cli *cli, const char *path, const acr_plot_view *view, acr_plot *plot)
{
    acr_sound_file *file;
    int code = open_from_start(cli, path, &file);
    if (!code)
        code = set_view(file, view, plot);
    if (!code)
        code = find_frames(file, plot);
    if (code)
        return code;
    judge_signals(file, plot);
    code = read_samples(cli, path, plot, take_for_outline, &plot->to);
    if (code)
        return code;
    if (plot->to <= plot->from)
        return acr_cli_fail("nothing to draw: %s ends at %.3f s", plot->title, (double)plot->to / plot->sample_rate);
    uint64_t end = aim_excerpts(plot);
    return read_samples(cli, path, plot, take_for_excerpts, &end);
}
