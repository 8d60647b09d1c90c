/* Finds the start of a frame, and from it alone the timing, clock, polarity and level: nothing has to be locked
 * beforehand, so a burst out of silence is heard as well as a frame on a carrier.
 *
 * It reads the matched filter's output at every grid point. Two neighbouring points are a quarter of a bit apart, and
 * so are the two parts of a phasor: Manchester is phase-shift keying of a tone at the bit rate. */
#ifndef ACR_DSP_HUNTER_H
#define ACR_DSP_HUNTER_H

#include "dsp/line.h"

enum {
    ACR_SYNC_BITS = ACR_LINE_WORD_BITS + 2, /* the sync byte, with a one on either side */
    ACR_SYNC_LEAD_BITS = 8,                 /* further ones before those, which help if they are there */
    ACR_SYNC_CLOCKS = 4,                    /* clock errors tried, each both fast and slow */
    ACR_HUNT_CLIMB = 3,                     /* points by which a find may move towards a better fit */
    ACR_HUNT_RIVAL_BITS = 8,                /* searched after a find, for a better one */
    ACR_HUNT_BEHIND = ACR_CELL * ACR_SYNC_LEAD_BITS + ACR_HUNT_CLIMB + 2, /* points read before a position */
    ACR_HUNT_AHEAD = ACR_CELL * (ACR_HUNT_RIVAL_BITS + ACR_SYNC_BITS + 2) /* and from it on */
};

/* The sync pattern at each fast clock, less its mean, at unit energy. The phone's own carrier only adds to the mean,
 * so it cannot match. */
typedef struct acr_sync_template {
    size_t lead_bits, bits;
    float stretch; /* between unlike bits the tone is lower, so the phase turns less than the clock says */
    _Alignas(16) float re[ACR_SYNC_LEAD_BITS + ACR_SYNC_BITS][ACR_SYNC_CLOCKS];
    float im[ACR_SYNC_LEAD_BITS + ACR_SYNC_BITS][ACR_SYNC_CLOCKS];
    acr_phasor mean[ACR_SYNC_CLOCKS];
    float norm[ACR_SYNC_CLOCKS];
} acr_sync_template;

typedef struct acr_hunter {
    acr_sync_template bare, led;
} acr_hunter;

typedef struct acr_sync {
    float position;   /* the first point of the pattern's first bit */
    float bit_length; /* in points */
    float amplitude;  /* negative if inverted */
    acr_phasor leak;  /* a steady tone at the nominal bit rate, as seen from `position` */
    bool after_idle;  /* the lead is clearly there */
} acr_sync;

/* A search in progress. Zeros and a position start one. */
typedef struct acr_hunt {
    size_t at;
    size_t screened; /* the bits whose result is in `halves` */
    _Alignas(16) float halves[8][ACR_CELL];
    float before[ACR_CELL];
} acr_hunt;

void acr_hunter_init(acr_hunter *hunter);

/* The pattern's bits, the first in bit 0. */
uint32_t acr_sync_pattern(void);

/* Searches on up to `end`. */
bool acr_hunter_find(const acr_hunter *hunter, acr_hunt *hunt, const float *matched, size_t end, acr_sync *sync);

#endif
