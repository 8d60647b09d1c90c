/* Ctrl-C and termination signals. The first asks the command to stop; one more, a second or more later, kills it. */
#ifndef ACR_CLI_INTERRUPT_H
#define ACR_CLI_INTERRUPT_H

#include "sdk/cli/console/cli.h"

/* Installs the handlers. Call it once, on the main thread. */
void acr_cli_catch_signals(void);

/* Whether Ctrl-C or a termination signal has come. It also ends blocking calls on the reader and card. */
bool acr_cli_interrupted(void);

/* What an interrupt is to stop from now on, or NULL. When this returns, the earlier ones are no longer touched. */
void acr_cli_stop_on_interrupt(const acr_cli_handles *handles);

#endif
