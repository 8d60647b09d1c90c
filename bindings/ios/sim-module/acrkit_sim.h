/* The virtual readers as a module, for the Swift package. */
#include <acrkit/sim.h>
#include <acrkit/sim_usb.h>
