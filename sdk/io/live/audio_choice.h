/* Choosing a sound card's input and output from the list of devices. */
#ifndef ACR_IO_AUDIO_CHOICE_H
#define ACR_IO_AUDIO_CHOICE_H

#include <acrkit/sound_card.h>

typedef struct acr_audio_choice {
    const acr_sound_card_info *input, *output;
    unsigned input_channels, output_channels;
} acr_audio_choice;

/* `wanted` and the results are as in acr_sound_card_open(). */
acr_status acr_audio_choose(const acr_sound_card_info *devices, size_t count, const char *wanted, acr_cable_end end,
                            acr_audio_choice *choice, acr_detail *detail);

#endif
