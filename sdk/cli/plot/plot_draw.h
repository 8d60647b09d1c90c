/* The page: a heading, each channel's waveform with its frames, the details, and a list of the frames. */
#ifndef ACR_CLI_PLOT_DRAW_H
#define ACR_CLI_PLOT_DRAW_H

#include <stdio.h>

#include "sdk/cli/plot/plot.h"

void acr_plot_draw(const acr_plot *plot, FILE *svg);

#endif
