#include "dsp/receiver.h"

#include <math.h>
#include <string.h>

/* After this much silence a lane has nothing left in it, and can rest. */
enum { BLOCKS_TO_DRAIN = 24 };

void acr_receiver_init(acr_receiver *receiver, uint32_t sample_rate)
{
    memset(receiver, 0, sizeof *receiver);
    receiver->sample_rate = sample_rate;
    acr_conditioner_init(&receiver->conditioner, sample_rate);
    acr_hunter_init(&receiver->tables.hunter);
    acr_interpolator_init(&receiver->tables.interpolator);
}

void acr_receiver_listen(acr_receiver *receiver, acr_bit_rate bit_rate, acr_listener listener)
{
    if (!acr_bit_rate_fits(bit_rate, receiver->sample_rate))
        return;
    acr_lane *lane = &receiver->lanes[receiver->lane_count++];
    acr_lane_init(lane, receiver->sample_rate, bit_rate, listener);
    lane->first_sample = -(int64_t)(receiver->conditioner.block / 2);
    if (receiver->history < lane->resampler.history)
        receiver->history = (lane->resampler.history + 3) / 4 * 4;
}

static void run_block(acr_receiver *receiver)
{
    size_t count = receiver->conditioner.block;
    float *block = receiver->samples + receiver->history;
    if (acr_conditioner_run(&receiver->conditioner, block))
        receiver->silent_blocks = 0;
    else if (receiver->silent_blocks < BLOCKS_TO_DRAIN)
        receiver->silent_blocks++;
    /* A sender has one rate, so a long frame spares the other lane some work. A slower lane can skip blocks, since the
     * frame is seen to end before one at its rate could get past its lead. A faster one needs them to catch up. */
    bool may_rest = receiver->silent_blocks == BLOCKS_TO_DRAIN;
    bool may_hunt = !acr_lane_in_long_frame(&receiver->lanes[ACR_LANES - 1]);
    for (acr_lane *lane = receiver->lanes; lane < receiver->lanes + receiver->lane_count; lane++) {
        bool is_unexpected = receiver->expected != ACR_BIT_RATE_AUTO && receiver->expected != lane->bit_rate;
        if ((may_rest || is_unexpected) && !lane->tracking)
            lane->first_sample += (int64_t)count;
        else
            acr_lane_feed(lane, &receiver->tables, block, count, may_hunt);
        may_rest |= acr_lane_in_long_frame(lane);
        may_hunt = true;
    }
    memmove(receiver->samples, receiver->samples + count, receiver->history * sizeof(float));
}

static size_t after_taking(acr_receiver *receiver, size_t count)
{
    receiver->fed += count;
    if (receiver->conditioner.filled == receiver->conditioner.block)
        run_block(receiver);
    return count;
}

void acr_receiver_feed_f32(acr_receiver *receiver, const float *samples, size_t count)
{
    for (size_t done = 0; done < count;)
        done += after_taking(receiver, acr_conditioner_take_f32(&receiver->conditioner, samples + done, count - done));
}

void acr_receiver_feed_s16(acr_receiver *receiver, const int16_t *samples, size_t count)
{
    for (size_t done = 0; done < count;)
        done += after_taking(receiver, acr_conditioner_take_s16(&receiver->conditioner, samples + done, count - done));
}

void acr_receiver_flush(acr_receiver *receiver)
{
    acr_levels levels = receiver->conditioner.levels;
    size_t padding = 0;
    for (size_t i = 0; i < BLOCKS_TO_DRAIN; i++) {
        padding += acr_conditioner_pad(&receiver->conditioner);
        run_block(receiver);
    }
    receiver->conditioner.levels = levels;
    for (size_t i = 0; i < receiver->lane_count; i++) {
        acr_lane_finish(&receiver->lanes[i], &receiver->tables);
        receiver->lanes[i].first_sample -= (int64_t)padding;
    }
}

void acr_receiver_measure(acr_receiver *receiver, acr_signal *signal)
{
    double seconds = (double)(receiver->fed - receiver->measured) / receiver->sample_rate;
    receiver->measured = receiver->fed;
    *signal = (acr_signal){.seconds = (float)seconds};
    acr_conditioner_measure(&receiver->conditioner, signal);
    for (acr_lane *lane = receiver->lanes; lane < receiver->lanes + receiver->lane_count; lane++) {
        acr_carrier carrier = acr_meter_take(&lane->meter);
        float share = seconds > 0 ? (float)fmin(carrier.bits / acr_bit_rate_hz(lane->bit_rate) / seconds, 1) : 0;
        if (share > signal->carrier_share) {
            signal->carrier_share = share;
            signal->bit_rate = lane->bit_rate;
            signal->ebn0_db = (float)carrier.ebn0_db;
            signal->clock_error = (float)carrier.clock_error;
        }
    }
}
