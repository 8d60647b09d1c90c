#include "sdk/io/live/audio_choice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sdk/support/detail.h"

#define SEE_DEVICES "'acrkit devices' lists the choices"

typedef struct device_list {
    const acr_sound_card_info *devices;
    size_t count;
} device_list;

typedef enum fit { NO_FIT, IN_PART, EXACT } fit;

static fit name_fit(const acr_sound_card_info *device, bool for_input, const char *wanted)
{
    if (!*wanted)
        return (for_input ? device->default_input : device->default_output) ? EXACT : NO_FIT;
    if (wanted[strspn(wanted, "0123456789")] == '\0')
        return strtoul(wanted, NULL, 10) == device->number ? EXACT : NO_FIT;
    if (strcmp(device->name, wanted) == 0)
        return EXACT;
    return strcasestr(device->name, wanted) ? IN_PART : NO_FIT;
}

/* Some systems list a card's input and output apart under one name, so the right direction counts in a device's favour.
 * `rival` is another that fits as well in part. */
static const acr_sound_card_info *find(device_list list, bool for_input, const char *wanted,
                                       const acr_sound_card_info **rival)
{
    const acr_sound_card_info *best = NULL;
    unsigned best_score = 0;
    *rival = NULL;
    for (const acr_sound_card_info *device = list.devices; device < list.devices + list.count; device++) {
        fit how = name_fit(device, for_input, wanted);
        unsigned score = how ? 2 * how + ((for_input ? device->inputs : device->outputs) > 0) : 0;
        if (score > best_score) {
            best = device;
            best_score = score;
            *rival = NULL;
        } else if (score == best_score && how == IN_PART) {
            *rival = device;
        }
    }
    return best;
}

static acr_status choose_side(device_list list, bool for_input, const char *wanted, const acr_sound_card_info **device,
                              acr_detail *detail)
{
    const acr_sound_card_info *rival;
    *device = find(list, for_input, wanted, &rival);
    if (*device && rival)
        return acr_fail(detail, ACR_ERR_ARG, "'%s' fits both audio device %u, '%s', and %u, '%s'; give a number",
                        wanted, (*device)->number, (*device)->name, rival->number, rival->name);
    if (*device)
        return ACR_OK;
    if (*wanted)
        return acr_fail(detail, ACR_ERR_NO_DEVICE, "there is no audio device '%s'; " SEE_DEVICES, wanted);
    if (for_input)
        return acr_fail(detail, ACR_ERR_NO_MICROPHONE, "there is no default microphone; " SEE_DEVICES);
    return acr_fail(detail, ACR_ERR_NO_DEVICE, "there is no default audio device for output; " SEE_DEVICES);
}

static acr_status check_channels(const acr_audio_choice *choice, acr_detail *detail)
{
    if (!choice->input->inputs)
        return acr_fail(detail, ACR_ERR_NO_MICROPHONE,
                        "the audio device '%s' has no microphone input; choose another, or two as INPUT+OUTPUT",
                        choice->input->name);
    if (!choice->output->outputs)
        return acr_fail(detail, ACR_ERR_NO_STEREO,
                        "the audio device '%s' has no output; choose another, or two as INPUT+OUTPUT",
                        choice->output->name);
    bool mono_input = choice->input->inputs < choice->input_channels;
    if (mono_input || choice->output->outputs < choice->output_channels)
        return acr_fail(detail, ACR_ERR_NO_STEREO,
                        "the audio device '%s' has only a mono %s; stereo is needed, for data and the wake tone",
                        mono_input ? choice->input->name : choice->output->name, mono_input ? "input" : "output");
    return ACR_OK;
}

acr_status acr_audio_choose(const acr_sound_card_info *devices, size_t count, const char *wanted, acr_cable_end end,
                            acr_audio_choice *choice, acr_detail *detail)
{
    wanted = wanted ? wanted : "";
    if (!count)
        return acr_fail(detail, ACR_ERR_NO_DEVICE, "there is no audio device%s%s%s: no sound card was found",
                        *wanted ? " '" : "", wanted, *wanted ? "'" : "");
    device_list list = {devices, count};
    const acr_sound_card_info *rival;
    const char *plus = find(list, true, wanted, &rival) ? NULL : strchr(wanted, '+');
    char input[256];
    snprintf(input, sizeof input, "%.*s", (int)(plus ? (size_t)(plus - wanted) : strlen(wanted)), wanted);

    choice->input_channels = end == ACR_CABLE_END_PHONE ? 1 : 2;
    choice->output_channels = end == ACR_CABLE_END_PHONE ? 2 : 1;
    acr_status status = choose_side(list, false, plus ? plus + 1 : wanted, &choice->output, detail);
    if (status == ACR_OK)
        status = choose_side(list, true, input, &choice->input, detail);
    return status == ACR_OK ? check_channels(choice, detail) : status;
}
