#include "sdk/link/wire.h"

#include "dsp/line.h"
#include "sdk/frames/messages.h"
#include "sdk/link/handle.h"

enum {
    FOLLOW_ON_MS = 100, /* an answer that was held up behind another frame starts within this long of its end */
    MAX_HOLD_UPS = 4    /* or swipe after swipe would keep us from ever asking again */
};

bool acr_wire_is_playing(const acr_reader *reader)
{
    return reader->output.state != ACR_ORDER_NONE;
}

bool acr_wire_post(acr_reader *reader, const acr_sound *sound)
{
    acr_output *output = &reader->output;
    if (acr_wire_is_playing(reader))
        return false;
    /* The carrier changes at once, because a reader may complain for as long as it hears the other rate. */
    output->carrier = (int)sound->bit_rate;
    if (reader->input.in_frame || acr_reader_time_ms(reader) < sound->not_before_ms)
        return false; /* a reader may not hear while it talks */

    output->order.tone_hz = sound->tone_hz;
    output->order.lead_bits = sound->lead_bits;
    output->order.length = acr_frame_wrap(ACR_SENDER_PHONE, sound->message, sound->length, output->order.frame);
    if (sound->length)
        output->last_sent = acr_frame_mark(output->order.frame, output->order.length);
    output->state = ACR_ORDER_POSTED;
    if (sound->tone_hz) {
        reader->counts.wakes++;
        acr_trace(reader, "play the wake tone of %u Hz", (unsigned)sound->tone_hz);
    } else {
        acr_trace(reader, "send %02X at %d bit/s", sound->message[0], (int)sound->bit_rate);
    }
    return true;
}

bool acr_wire_withdraw(acr_reader *reader)
{
    acr_output *output = &reader->output;
    int posted = ACR_ORDER_POSTED;
    if (!atomic_compare_exchange_strong(&output->state, &posted, ACR_ORDER_NONE))
        return false;
    acr_wipe(output->order.frame, sizeof output->order.frame);
    return true;
}

static acr_status step_until(acr_reader *reader, uint64_t deadline)
{
    return acr_reader_time_ms(reader) < deadline ? acr_link_step(reader) : ACR_ERR_TIMEOUT;
}

acr_status acr_wire_play(acr_reader *reader, const acr_sound *sound, uint64_t deadline, bool *begun)
{
    *begun = false;
    acr_status status = acr_link_check(reader);
    while (status == ACR_OK && !acr_wire_post(reader, sound))
        status = step_until(reader, deadline);
    if (status != ACR_OK)
        return status;
    while (status == ACR_OK && acr_wire_is_playing(reader))
        status = step_until(reader, deadline);
    *begun = !acr_wire_withdraw(reader);
    return status;
}

uint32_t acr_wire_frame_ms(acr_bit_rate bit_rate, size_t length)
{
    size_t bits = (length + ACR_FRAME_OVERHEAD) * (ACR_LINE_WORD_BITS + acr_line_stop_bits(bit_rate));
    return (uint32_t)(bits * 1000 / (size_t)bit_rate);
}

static void trace_reply(acr_reader *reader, const acr_reply *reply)
{
    const uint8_t *bytes = reply->message.bytes;
    if (!reply->message.length)
        acr_trace(reader, "hear a damaged frame");
    else if (acr_is_result(bytes, reply->message.length))
        acr_trace(reader, "hear Result %02X, Eb/N0 %d dB", bytes[1], (int)reply->ebn0_db);
    else
        acr_trace(reader, "hear %02X, Eb/N0 %d dB", bytes[0], (int)reply->ebn0_db);
}

bool acr_wire_take(acr_reader *reader, acr_reply *reply)
{
    acr_input *input = &reader->input;
    unsigned taken = input->replies_taken;
    if (taken == input->replies_put)
        return false;
    acr_reply *slot = &input->replies[taken % ACR_REPLY_SLOTS];
    *reply = *slot;
    acr_wipe(slot, sizeof *slot);
    input->replies_taken = taken + 1;
    trace_reply(reader, reply);
    return true;
}

bool acr_wire_wait_is_over(const acr_reader *reader, acr_wait *wait)
{
    uint64_t now = acr_reader_time_ms(reader);
    bool in_frame = reader->input.in_frame, held_up = in_frame && wait->until < now + FOLLOW_ON_MS;
    if (held_up && !wait->in_frame)
        wait->hold_ups++;
    wait->in_frame = in_frame && (held_up || wait->in_frame);
    if (held_up && wait->hold_ups <= MAX_HOLD_UPS)
        wait->until = now + FOLLOW_ON_MS;
    return now >= wait->until && reader->input.replies_taken == reader->input.replies_put;
}

acr_status acr_wire_measure(acr_reader *reader, acr_signal *signal)
{
    acr_status status = ACR_OK;
    reader->input.measure = true;
    while (status == ACR_OK && reader->input.measure)
        status = acr_link_step(reader);
    if (status == ACR_OK)
        *signal = reader->input.signal;
    return status;
}
