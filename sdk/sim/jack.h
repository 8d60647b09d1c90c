/* A virtual reader's audio jack: its modem, its sleep, and the faults of the path to the phone. */
#ifndef ACR_SIM_JACK_H
#define ACR_SIM_JACK_H

#include <acrkit/sim.h>

#include "dsp/channel/channel.h"
#include "dsp/channel/unsteady.h"
#include "dsp/wake.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"

enum {
    ACR_SIM_OUTBOX = 32,
    ACR_SIM_TICK = 32 /* samples between decisions, so that the caller's block size changes nothing */
};

typedef struct acr_sim_outbox {
    struct acr_sim_letter {
        acr_message message;
        uint64_t due;
    } letters[ACR_SIM_OUTBOX];
    unsigned first, count;
} acr_sim_outbox;

/* Times are in samples. */
typedef struct acr_sim_jack {
    uint64_t now;
    enum { ACR_SIM_ASLEEP, ACR_SIM_RESETTING, ACR_SIM_AWAKE } power;
    bool in_tone, talking, falling_asleep;
    uint64_t tone_since, awake_at, traffic_at, idle_since;

    float data[ACR_SIM_TICK], tone[ACR_SIM_TICK];
    acr_decoder *decoder;
    acr_wake_detector wake;
    acr_modulator modulator;
    acr_unsteady timing;
    acr_channel channel;

    acr_sim_outbox answers, swipes; /* each goes out in order; a swipe may pass an answer that is not yet due */
    uint8_t frame[ACR_MAX_FRAME];
    uint64_t frames, random;
    acr_status failure; /* of saving the state; the reader is then dead */
} acr_sim_jack;

acr_status acr_sim_jack_open(acr_sim *sim);
void acr_sim_jack_close(acr_sim *sim);

/* Queues a message to go `after_ms` after the one before it. A full outbox loses it, as a real reader's would. */
void acr_sim_jack_post(acr_sim *sim, acr_sim_outbox *outbox, const acr_message *message, uint32_t after_ms);

static inline acr_message acr_sim_result(uint8_t code)
{
    return (acr_message){2, {ACR_GOT_RESULT, code}};
}

#endif
