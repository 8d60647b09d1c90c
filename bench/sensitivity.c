#include "bench/sensitivity.h"

#include <math.h>
#include <stdio.h>

#include "bench/bench.h"
#include "dsp/line.h"
#include "sdk/support/file.h"

enum { FRAMES = 1000, STEPS = 25, LEFT = 60, TOP = 44, WIDTH = 620, HEIGHT = 300 };

#define FIRST_DB 4.0
#define STEP_DB 0.25
#define LAST_DB (FIRST_DB + STEP_DB * (STEPS - 1))
#define WANTED_SHARE 0.9
#define TARGET_DB 9.0

typedef struct curve {
    const char *name, *style;
    double shares[STEPS];
} curve;

enum { HARD = BENCH_RATES, PARITY, CURVES };

static double db_at(size_t step)
{
    return FIRST_DB + STEP_DB * (double)step;
}

/* The chance that noise carries a reading past the midpoint, between two words that differ in `bits` bits. */
static double confusion(double db, unsigned bits)
{
    return erfc(sqrt(bits * pow(10, db / 10))) / 2;
}

static void measure(curve curves[CURVES])
{
    for (size_t step = 0; step < STEPS; step++) {
        double db = db_at(step);
        curves[HARD].shares[step] = pow(1 - confusion(db, 1), 8 * ACR_SWIPE_FRAME);
        /* The union bound: 36 bytes lie two bits from any other, and 126 lie four. */
        curves[PARITY].shares[step] = pow(1 - 36 * confusion(db, 2) - 126 * confusion(db, 4), ACR_SWIPE_FRAME);
        for (size_t i = 0; i < BENCH_RATES; i++) {
            acr_trial trial = {.bit_rate = bench_rates[i], .frames = FRAMES, .channel = {.seed = step, .ebn0_db = db}};
            curves[i].shares[step] = (double)acr_trial_run(&trial).recovered / FRAMES;
        }
    }
}

/* Where the curve last rises through the wanted share. */
static double threshold_db(const curve *line)
{
    size_t below = STEPS - 1;
    while (below > 0 && line->shares[below] >= WANTED_SHARE)
        below--;
    if (below == STEPS - 1)
        return INFINITY;
    const double *shares = line->shares + below;
    return db_at(below) + STEP_DB * (WANTED_SHARE - shares[0]) / (shares[1] - shares[0]);
}

static double x_of(double db)
{
    return LEFT + WIDTH * (db - FIRST_DB) / (LAST_DB - FIRST_DB);
}

static double y_of(double share)
{
    return TOP + HEIGHT * (1 - share);
}

static void draw_axes(FILE *svg)
{
    for (int db = (int)FIRST_DB; db <= (int)LAST_DB; db++)
        fprintf(svg, "<path d='M%.0f %dv%d' stroke='#e4e4e4'/><text x='%.0f' y='%d' text-anchor='middle'>%d</text>\n",
                x_of(db), TOP, HEIGHT, x_of(db), TOP + HEIGHT + 18, db);
    for (int percent = 0; percent <= 100; percent += 10)
        fprintf(svg, "<path d='M%d %.0fh%d' stroke='%s'/><text x='%d' y='%.0f' text-anchor='end'>%d%%</text>\n", LEFT,
                y_of(percent / 100.0), WIDTH, percent == 90 ? "#999" : "#e4e4e4", LEFT - 8, y_of(percent / 100.0) + 4,
                percent);
    fprintf(svg,
            "<text x='%d' y='26' font-size='15' font-weight='bold'>%d-byte frames recovered in white noise</text>\n",
            LEFT, ACR_SWIPE_FRAME);
    fprintf(svg, "<text x='%d' y='%d' text-anchor='middle'>Eb/N0 (dB)</text>\n", LEFT + WIDTH / 2, TOP + HEIGHT + 38);
}

static void draw_curve(FILE *svg, const curve *line, int row)
{
    fprintf(svg, "<polyline fill='none' stroke-width='2' %s points='", line->style);
    for (size_t step = 0; step < STEPS; step++)
        fprintf(svg, "%.1f,%.1f ", x_of(db_at(step)), y_of(line->shares[step]));
    int x = LEFT + WIDTH - 225, y = TOP + HEIGHT - 105 + 30 * row;
    fprintf(svg, "'/>\n<path d='M%d %dh28' stroke-width='2' %s/><text x='%d' y='%d'>%s</text>\n", x, y, line->style,
            x + 36, y + 4, line->name);
}

static bool draw(const curve curves[CURVES], const char *path)
{
    acr_file file;
    acr_detail detail;
    acr_status status = acr_file_begin(path, ACR_FILE_ORDINARY, &file, &detail);
    if (status == ACR_OK) {
        fputs("<svg xmlns='http://www.w3.org/2000/svg' width='700' height='396' viewBox='0 0 700 396' "
              "font-family='sans-serif' font-size='12'>\n<rect width='700' height='396' fill='#fff'/>\n",
              file.stream);
        draw_axes(file.stream);
        for (int i = 0; i < CURVES; i++)
            draw_curve(file.stream, &curves[i], i);
        fputs("</svg>\n", file.stream);
        status = acr_file_commit(&file, &detail);
    }
    if (status != ACR_OK)
        fprintf(stderr, "%s\n", detail.text);
    return status == ACR_OK;
}

int bench_sensitivity(const char *svg_path)
{
    curve curves[CURVES] = {{"acrkit, 2756.25 bit/s", "stroke='#0072b2'", {0}},
                            {"acrkit, 10000 bit/s", "stroke='#d55e00'", {0}},
                            [HARD] = {"Theory: hard decisions", "stroke='#555' stroke-dasharray='7 4'", {0}},
                            [PARITY] = {"Theory: soft, with parity", "stroke='#555' stroke-dasharray='2 3'", {0}}};
    measure(curves);
    printf("Eb/N0 for 90%% of %d-byte frames (target %.0f dB; %d frames a point)\n", ACR_SWIPE_FRAME, TARGET_DB,
           FRAMES);
    int missed = 0;
    for (size_t i = 0; i < CURVES; i++) {
        printf("  %-26s %.1f dB", curves[i].name, threshold_db(&curves[i]));
        missed += bench_verdict(i >= BENCH_RATES || threshold_db(&curves[i]) <= TARGET_DB);
    }
    return missed + (svg_path && !draw(curves, svg_path));
}
