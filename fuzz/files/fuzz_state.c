/* A virtual reader's spec, and its state file. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/sim/firmware.h"
#include "sdk/sim/sim.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_detail detail;
    acr_sim_spec spec;
    char *text = strndup(size ? (const char *)data : "", size);
    if (text)
        acr_sim_spec_parse(text, &spec, &detail);
    free(text);

    acr_sim *sim;
    if (acr_sim_open("acr31", &sim, NULL) != ACR_OK)
        abort();
    if (acr_sim_load_text(sim, data, size, &detail) == ACR_OK)
        acr_sim_read_stripe(sim, ACR_SIM_TRACK1, ACR_SIM_TRACK2); /* whatever keys it loaded must be usable */
    acr_sim_close(sim);
    return 0;
}
