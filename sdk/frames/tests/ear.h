/* A decoder that keeps what it reports, at the end of a wire. */
#ifndef ACR_TEST_EAR_H
#define ACR_TEST_EAR_H

#include "sdk/frames/tests/wire.h"

enum { ACR_EAR_FRAMES = 16 };

typedef struct acr_ear {
    acr_wire wire;
    acr_decoder *decoder;
    uint64_t fed;
    size_t count; /* reports beyond ACR_EAR_FRAMES are counted, and not kept */
    acr_frame frames[ACR_EAR_FRAMES];
    uint64_t reported_at[ACR_EAR_FRAMES]; /* to within 8 samples */
    uint8_t bytes[ACR_EAR_FRAMES][ACR_MAX_FRAME];
} acr_ear;

void acr_ear_open(acr_ear *ear, uint32_t sample_rate, acr_bit_rate bit_rate, acr_channel_options faults);

/* For samples from elsewhere than the wire. The context is the ear. */
void acr_ear_feed(void *context, const float *samples, size_t count);

/* Drains the wire, flushes the decoder and closes it. The reports stay. */
void acr_ear_close(acr_ear *ear);

#endif
