#include "sdk/frames/tests/ear.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"

static void keep(void *context, const acr_frame *frame)
{
    acr_ear *ear = context;
    size_t at = ear->count++;
    if (at >= ACR_EAR_FRAMES)
        return;
    ear->frames[at] = *frame;
    ear->frames[at].bytes = memcpy(ear->bytes[at], frame->bytes, frame->length);
    ear->reported_at[at] = ear->fed;
}

void acr_ear_feed(void *context, const float *samples, size_t count)
{
    acr_ear *ear = context;
    for (size_t done = 0; done < count; done += 8) {
        size_t part = acr_min_size(8, count - done);
        ear->fed += part;
        acr_decoder_feed_f32(ear->decoder, samples + done, part);
    }
}

void acr_ear_open(acr_ear *ear, uint32_t sample_rate, acr_bit_rate bit_rate, acr_channel_options faults)
{
    ear->fed = ear->count = 0;
    if (acr_wire_init(&ear->wire, sample_rate, bit_rate, faults, acr_ear_feed, ear) != ACR_OK ||
        acr_decoder_open(sample_rate, keep, ear, &ear->decoder) != ACR_OK)
        abort();
}

void acr_ear_close(acr_ear *ear)
{
    acr_wire_drain(&ear->wire);
    acr_decoder_flush(ear->decoder);
    acr_decoder_close(ear->decoder);
}
