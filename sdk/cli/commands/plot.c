/* acrkit plot: its options and files. The work is done in sdk/cli/plot. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/plot/plot_draw.h"
#include "sdk/cli/plot/plot_survey.h"
#include "sdk/cli/session/failure.h"
#include "sdk/support/file.h"

#define LONGEST_SECONDS 1e9

static int copy_stream(const acr_cli *cli, const char *name, FILE *from, FILE *to)
{
    char buffer[16384];
    int code = ACR_EXIT_OK;
    for (size_t count = 1; count > 0 && !code && !ferror(to); code = acr_cli_check_running(cli))
        count = fwrite(buffer, 1, fread(buffer, 1, sizeof buffer, from), to);
    if (!code && ferror(from))
        return acr_cli_fail("cannot read %s: %s", name, strerror(errno));
    if (!code && (fflush(to) != 0 || ferror(to)))
        return acr_cli_fail("cannot keep a copy of %s: %s", name, strerror(errno));
    return code;
}

/* A pipe can be read only once, so it is copied to a nameless file. */
static int survey_copy(acr_cli *cli, const char *path, const acr_plot_view *view, acr_plot *plot)
{
    FILE *from = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!from)
        return acr_cli_fail("cannot open %s: %s", path, strerror(errno));
    FILE *copy = tmpfile();
    int code = copy ? copy_stream(cli, plot->title, from, copy)
                    : acr_cli_fail("cannot make a temporary file: %s", strerror(errno));
    if (from != stdin)
        fclose(from);
    if (!code && dup2(fileno(copy), STDIN_FILENO) < 0)
        code = acr_cli_fail("cannot read the copy of %s: %s", plot->title, strerror(errno));
    if (!code)
        code = acr_plot_survey(cli, "-", view, plot);
    if (copy)
        fclose(copy);
    return code;
}

static bool is_stream(const char *path)
{
    struct stat about;
    return strcmp(path, "-") == 0 || (stat(path, &about) == 0 && S_ISFIFO(about.st_mode));
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &a) : stat(path, &a)) == 0 && stat(other, &b) == 0 &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static void summarise(acr_cli *cli, const acr_plot *plot, const char *output)
{
    acr_out_begin(&cli->out, ACR_OUT_BLOCK);
    acr_out_text(&cli->out, "output", output);
    acr_out_integer(&cli->out, "good_frames", (int64_t)plot->good);
    acr_out_integer(&cli->out, "damaged_frames", (int64_t)plot->damaged);
    acr_out_real(&cli->out, "measured_rate", plot->measured_rate > 0 ? plot->measured_rate : NAN, 0);
    acr_out_text(&cli->out, "likely_cause", plot->good == 0 ? plot->cause.text : NULL);
    acr_out_end(&cli->out);
}

static int plot_file(acr_cli *cli, const char *path, const char *output, const acr_plot_view *view, acr_plot *plot)
{
    acr_file file;
    acr_detail detail;
    int code = acr_cli_check_detail(acr_file_begin(output, ACR_FILE_ORDINARY, &file, &detail), &detail);
    plot->title = acr_file_input_name(path);
    if (!code)
        code = is_stream(path) ? survey_copy(cli, path, view, plot) : acr_plot_survey(cli, path, view, plot);
    if (!code) {
        acr_plot_draw(plot, file.stream);
        code = acr_cli_check_detail(acr_file_commit(&file, &detail), &detail);
    }
    acr_file_abandon(&file);
    if (!code && strcmp(output, "-") != 0 && strcmp(output, "/dev/stdout") != 0)
        summarise(cli, plot, output);
    return code;
}

static int run(acr_cli *cli)
{
    acr_plot_view view = {0};
    if (acr_cli_require(cli, "output") || acr_cli_number(cli, "channel", 1, UINT16_MAX, &view.channel) ||
        acr_cli_real(cli, "from", 0, LONGEST_SECONDS, &view.from_s) ||
        acr_cli_real(cli, "to", 0, LONGEST_SECONDS, &view.to_s))
        return ACR_EXIT_USAGE;
    if (acr_cli_has(cli, "to") && view.to_s <= view.from_s)
        return acr_cli_usage(cli, "--to must be later than --from");
    const char *output = acr_cli_value(cli, "output");
    if (is_same_file(cli->arguments[0], output))
        return acr_cli_usage(cli, "the drawing would replace the recording; give -o another file");
    acr_plot *plot = calloc(1, sizeof *plot);
    if (!plot)
        return acr_cli_check(cli, ACR_ERR_MEMORY, "draw");
    int code = plot_file(cli, cli->arguments[0], output, &view, plot);
    free(plot);
    return code;
}

static const acr_cli_option options[] = {
    {.name = "output", .value = "FILE", .help = "The SVG file to write; - is standard output", .letter = 'o'},
    {.name = "channel", .value = "N", .help = "Draw this channel alone, counted from 1. The default is the first 8"},
    {.name = "from", .value = "SECONDS", .help = "Start the drawing here"},
    {.name = "to", .value = "SECONDS", .help = "End it here"},
    {0},
};

const acr_cli_command acr_cli_command_plot = {
    .name = "plot",
    .summary = "Draw a recording, to see why it fails",
    .usage = "[OPTION...] FILE -o OUT.svg",
    .description = "Draws the waveform with its frames marked and named, a close-up of the first damaged byte, and an "
                   "eye diagram. FILE is anything that decode takes. A recording without frames is drawn too, with the "
                   "likely cause.",
    .min_arguments = 1,
    .max_arguments = 1,
    .options = {options},
    .run = run,
};
