/* The likely reason why a recording holds no good frame. */
#ifndef ACR_CLI_NO_FRAMES_H
#define ACR_CLI_NO_FRAMES_H

#include <acrkit/sound_file.h>

/* For a file that has been decoded to its end, in which `damaged` frames were found. */
void acr_cli_explain_no_frames(acr_sound_file *file, uint64_t damaged, acr_detail *cause);

/* The parts, for a command that measures the channels itself: which to go by, and what its signal says. */
bool acr_cli_is_more_promising(const acr_signal *a, const acr_signal *b);
void acr_cli_explain_signal(const acr_signal *signal, uint32_t sample_rate, uint64_t damaged, acr_detail *cause);

#endif
