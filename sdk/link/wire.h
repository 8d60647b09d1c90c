/* The end of the audio that the thread holding the link sees: play one thing, hear one thing.
 * Times are those of acr_reader_time_ms(). Only the calls that return a status let time pass. */
#ifndef ACR_LINK_WIRE_H
#define ACR_LINK_WIRE_H

#include "sdk/link/input.h"

/* Idle bits before a frame. */
enum {
    ACR_SHORT_LEAD = 4,
    ACR_FIRST_LEAD = 40, /* for a reader that has yet to lock on to the carrier */
    ACR_LONG_LEAD = 64   /* for one that may first have to finish talking, too */
};

/* A frame, or a wake tone. */
typedef struct acr_sound {
    acr_bit_rate bit_rate; /* of the frame, or of the carrier beside the tone */
    uint32_t tone_hz;      /* 0 for a frame */
    unsigned lead_bits;
    const uint8_t *message;
    size_t length;
    uint64_t not_before_ms;
} acr_sound;

/* Hands the sound to the audio thread. False if it is too early, or either side is talking: try again later. */
bool acr_wire_post(acr_reader *reader, const acr_sound *sound);

bool acr_wire_is_playing(const acr_reader *reader);

/* Takes back a sound that the audio thread has not begun. False if there is none such. */
bool acr_wire_withdraw(acr_reader *reader);

/* Posts the sound and plays it to its end, or gives ACR_ERR_TIMEOUT at `deadline`. `begun` says whether any of it may
 * have gone out. */
acr_status acr_wire_play(acr_reader *reader, const acr_sound *sound, uint64_t deadline, bool *begun);

/* How long a frame with a message of `length` bytes takes to play. */
uint32_t acr_wire_frame_ms(acr_bit_rate bit_rate, size_t length);

/* Takes the oldest frame that has been heard. False if there is none. */
bool acr_wire_take(acr_reader *reader, acr_reply *reply);

typedef struct acr_wait {
    uint64_t until;
    unsigned hold_ups;
    bool in_frame;
} acr_wait;

/* Whether `wait->until` has come. It is put off while the reader talks, as the answer may be queued behind that. */
bool acr_wire_wait_is_over(const acr_reader *reader, acr_wait *wait);

/* Measures the microphone since the last measurement. */
acr_status acr_wire_measure(acr_reader *reader, acr_signal *signal);

#endif
