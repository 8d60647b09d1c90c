/* What a virtual audio-jack reader does about a request, about a swipe, and on losing power. */
#ifndef ACR_SIM_FIRMWARE_H
#define ACR_SIM_FIRMWARE_H

#include <acrkit/sim.h>

#include "sdk/frames/frame.h"

void acr_sim_handle(acr_sim *sim, const acr_message *request);
void acr_sim_read_stripe(acr_sim *sim, const char *track1, const char *track2);
void acr_sim_forget_session(acr_sim *sim);

#endif
