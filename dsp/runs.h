/* Runs to bytes. A run is the time from one edge of the signal to the next: short for half a bit, long for a whole one.
 * Each run is judged alone, so timing errors never add up. The length of a half bit is learnt from the idle ones before
 * a frame, and then from every byte. Lengths are in grid points. */
#ifndef ACR_DSP_RUNS_H
#define ACR_DSP_RUNS_H

#include "dsp/sink.h"

typedef struct acr_run {
    float length;
    float step; /* how far the signal moves between the two points around the edge that ends it */
    bool high;
} acr_run;

/* The steps of the edges that lie between two short runs. They would all be alike, were there no noise. */
typedef struct acr_steps {
    float count, sum, squares;
} acr_steps;

/* A byte, from the edge in the middle of its start bit to the one in the middle of its stop bit. */
typedef struct acr_run_byte {
    acr_soft_byte soft;
    bool after_idle, after_pause;
    unsigned halves;  /* the half bits read so far */
    unsigned bits;    /* data, parity and stop bit, the first in bit 0 */
    float lengths[2]; /* the time spent low and high */
    float edges, step_sum;
    float least_margin; /* how near a run came to the boundary between short and long, in half bits */
    float misfit;       /* the sum of the runs' squared errors, in half bits */
} acr_run_byte;

typedef struct acr_run_reader {
    float least_half, most_half; /* the half bits of the rates that it takes */
    float half[2];               /* the usual short run when low and when high */
    float usual_step;
    float variance; /* of the runs' lengths, in half bits */
    unsigned lead;  /* short runs in a row, outside a frame */
    bool in_frame;  /* set by the caller: rate and polarity are then known, and anything between bytes is skipped */
    bool in_byte, after_lead_pause;
    bool inverted;    /* a start bit is low and then high */
    float short_step; /* the step that ended the last run, if that was short; else 0 */
    acr_steps steps;  /* of the lead, or of the byte */
    acr_run_byte open, done;
} acr_run_reader;

void acr_run_reader_init(acr_run_reader *reader, float least_half, float most_half);

/* Returns whether this run ended a byte, which is then in `done`. Broken bytes are given only within a frame. */
bool acr_run_reader_take(acr_run_reader *reader, acr_run run);

/* Ends the open byte as broken. Returns whether it surely was a byte of the frame; it is then in `done`. */
bool acr_run_reader_break(acr_run_reader *reader);

/* Whether the latest runs are at least `count` short ones, at a rate that the reader takes. */
bool acr_run_reader_has_lead(const acr_run_reader *reader, unsigned count);

static inline float acr_run_reader_half(const acr_run_reader *reader)
{
    return (reader->half[0] + reader->half[1]) / 2;
}

#endif
