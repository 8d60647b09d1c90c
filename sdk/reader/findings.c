/* The doctor's findings in words. */
#include <acrkit/doctor.h>

#include "sdk/base/bytes.h"

typedef struct wording {
    acr_finding finding;
    const char *name, *text;
} wording;

/* Apps show these texts as they are, so each must make sense on a phone as well as on a desktop. */
static const wording wordings[] = {
    {.finding = ACR_FINDING_NO_ANSWER,
     .name = "no-answer",
     .text = "The reader does not answer, at either bit rate, on either channel or with inverted output."},
    {.finding = ACR_FINDING_SILENT,
     .name = "silent",
     .text = "Nothing comes from the reader. Turn the volume fully up: a quiet tone does not wake it. Then check that "
             "its plug is fully in a headset jack, that its battery is charged, and that the microphone is allowed "
             "and not muted."},
    {.finding = ACR_FINDING_LOOPBACK,
     .name = "loopback",
     .text = "The microphone hears our own signal, so no reader is plugged in. Plug it in, and check that sound goes "
             "to and comes from the headset jack."},
    {.finding = ACR_FINDING_CLIPPING,
     .name = "clipping",
     .text = "The reader's signal is too loud for the microphone input. If its gain or boost can be set, turn it "
             "down."},
    {.finding = ACR_FINDING_QUIET,
     .name = "quiet",
     .text = "The microphone's level is very low. Turn the volume fully up and push the plug fully in. If the "
             "microphone's gain can be set, turn that up too."},
    {.finding = ACR_FINDING_NOISY,
     .name = "noisy",
     .text = "There is too much noise on the microphone. Push the plug fully in, so that the built-in microphone is "
             "not used, turn the volume fully up, unplug the charger, and turn noise suppression off."},
    {.finding = ACR_FINDING_CLOCK,
     .name = "clock",
     .text = "The reader sends more than 3% faster or slower than the usual rate. That does no harm while it answers. "
             "If it does not, check its battery, and that the audio really runs at the stated sample rate."},
    {.finding = ACR_FINDING_DEAF,
     .name = "deaf",
     .text = "A reader's signal is there, but no exchange gets through. Turn the volume fully up, and equalisers and "
             "mono audio off."},
    {.finding = ACR_FINDING_SWAPPED,
     .name = "swapped",
     .text = "Left and right are swapped on the way to the reader. It works with the setting that swaps the channels."},
    {.finding = ACR_FINDING_INVERTED,
     .name = "inverted",
     .text = "The sound reaches the reader upside down. It works with the setting that inverts the output."},
    {.finding = ACR_FINDING_BIT_RATE,
     .name = "bit-rate",
     .text = "The reader uses the other bit rate than the one that was set. Let the rate be found automatically."},
    {.finding = ACR_FINDING_SAMPLE_RATE,
     .name = "sample-rate",
     .text = "The sample rate is too low for the wake tone, so a sleeping reader stays asleep. Disconnect any "
             "Bluetooth headset, and use 44100 Hz or more."},
    {.finding = ACR_FINDING_LOSSY,
     .name = "lossy",
     .text = "Some requests go unanswered. Turn the volume fully up and stop other apps' sound. If the sound drops "
             "out, larger audio buffers help."},
    {.finding = ACR_FINDING_LOW_BATTERY,
     .name = "low-battery",
     .text = "The reader's battery is low. Charge or replace it."},
};

static wording find(acr_finding finding)
{
    for (size_t i = 0; i < ACR_COUNT(wordings); i++)
        if (wordings[i].finding == finding)
            return wordings[i];
    return (wording){.finding = finding};
}

const char *acr_finding_name(acr_finding finding)
{
    return find(finding).name;
}

const char *acr_finding_text(acr_finding finding)
{
    return find(finding).text;
}
