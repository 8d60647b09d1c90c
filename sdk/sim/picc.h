/* The virtual ACR35's half of the contactless messages. */
#ifndef ACR_SIM_PICC_H
#define ACR_SIM_PICC_H

#include "sdk/frames/frame.h"
#include "sdk/sim/slot.h"

/* Answers a Picc request, and stores how long the reader takes over it. False if the type is not its own. */
bool acr_sim_picc_handle(acr_sim_slot *slot, const acr_message *request, acr_message *answer, uint32_t *work_ms);

#endif
