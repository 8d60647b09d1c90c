/* Reads a recording into an acr_plot: its frames, its outline and the excerpts to be drawn closely. */
#ifndef ACR_CLI_PLOT_SURVEY_H
#define ACR_CLI_PLOT_SURVEY_H

#include "sdk/cli/console/cli.h"
#include "sdk/cli/plot/plot.h"

/* Which part of the recording to draw. Zero is no limit. */
typedef struct acr_plot_view {
    uint32_t channel; /* from 1 */
    double from_s, to_s;
} acr_plot_view;

/* Fills in a zeroed plot that has its title. It reads the file more than once, so that cannot be a pipe. */
int acr_plot_survey(acr_cli *cli, const char *path, const acr_plot_view *view, acr_plot *plot);

#endif
