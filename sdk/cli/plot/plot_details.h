/* The close-up of one byte, and the eye diagram. */
#ifndef ACR_CLI_PLOT_DETAILS_H
#define ACR_CLI_PLOT_DETAILS_H

#include <stdio.h>

#include "sdk/cli/plot/plot.h"

/* Draws the two side by side, from `top` down. */
void acr_plot_draw_details(const acr_plot *plot, double top, FILE *svg);

#endif
