/* The state file: a version line, one "NAME HEX" line for each thing kept, and "end". */
#ifndef ACR_SIM_STATE_H
#define ACR_SIM_STATE_H

#include <acrkit/sim.h>

/* A missing or empty file is a new reader. Saving writes only if something changed: call it before the
 * answer goes out, so that what a host was told is never lost. */
acr_status acr_sim_load(acr_sim *sim, acr_detail *detail);
acr_status acr_sim_load_text(acr_sim *sim, const uint8_t *bytes, size_t length, acr_detail *detail);
acr_status acr_sim_save(acr_sim *sim, acr_detail *detail);

#endif
