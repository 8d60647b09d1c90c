#include "sdk/link/ledger.h"

#include "sdk/frames/messages.h"
#include "sdk/link/handle.h"

enum { LONGEST_PROBE_ANSWER = 16 };

bool acr_ledger_in_step(const acr_ledger *ledger)
{
    return !ledger->open_type && !ledger->probe_type && !ledger->surprised;
}

bool acr_ledger_settled(const acr_ledger *ledger)
{
    return acr_ledger_in_step(ledger) && !ledger->spare_probes;
}

void acr_ledger_clear_leftovers(acr_reader *reader)
{
    acr_ledger *ledger = &reader->ledger;
    acr_reply reply;
    while (acr_wire_take(reader, &reply)) {
        bool expected = ledger->spare_probes && reply.message.bytes[0] == ledger->heard_type;
        /* A frame that nothing accounts for, such as a farewell, calls for a probe before the next request. */
        if (reply.message.length && !expected)
            ledger->surprised = true;
    }
    acr_wipe(&reply, sizeof reply);
}

void acr_ledger_reset(acr_reader *reader)
{
    acr_ledger_clear_leftovers(reader);
    /* That it forgets is only assumed, so we go on expecting anything that could be mistaken for another answer. */
    if (!reader->ledger.open_type && reader->ledger.probe_type != ACR_GOT_FIRMWARE)
        reader->ledger = (acr_ledger){0};
}

void acr_ledger_note_answer(acr_ledger *ledger, const acr_reply *reply)
{
    ledger->heard_type = reply->message.bytes[0];
    ledger->heard_mark = reply->mark;
    ledger->open_type = ledger->probe_type = 0;
    ledger->probes = 0;
    ledger->spare_probes = ledger->unchecked = ledger->surprised = false;
}

static bool may_come(const acr_ledger *ledger, uint8_t type)
{
    return ledger->heard_type == type || ledger->open_type == type;
}

/* If both types may come, the open request was itself such a query, and its answer serves as well as a probe's. */
static uint8_t choose_probe_type(const acr_ledger *ledger)
{
    if (ledger->probe_type)
        return ledger->probe_type;
    if ((!ledger->open_type && !ledger->spare_probes) || !may_come(ledger, ACR_GOT_STATUS))
        return ACR_GOT_STATUS;
    return may_come(ledger, ACR_GOT_FIRMWARE) ? ledger->open_type : ACR_GOT_FIRMWARE;
}

bool acr_ledger_post_probe(acr_reader *reader, acr_sound sound)
{
    acr_ledger *ledger = &reader->ledger;
    uint8_t type = choose_probe_type(ledger), request = type == ACR_GOT_STATUS ? ACR_ASK_STATUS : ACR_ASK_FIRMWARE;
    sound.message = &request;
    sound.length = 1;
    if (!acr_wire_post(reader, &sound))
        return false;
    if (!ledger->probe_type) {
        ledger->first_probe_ms = acr_reader_time_ms(reader);
        ledger->probes = type == ledger->open_type ? 1 : 0;
    }
    ledger->probe_type = type;
    ledger->probes++;
    reader->counts.probes++;
    return true;
}

bool acr_ledger_take_probe_answer(acr_reader *reader, const acr_reply *reply)
{
    acr_ledger *ledger = &reader->ledger;
    if (!ledger->probe_type || !reply->message.length || reply->message.bytes[0] != ledger->probe_type)
        return false;
    uint64_t sent_ms = reader->output.played_ms;
    bool only_probe = ledger->probes == 1 && !acr_wire_is_playing(reader);
    if (only_probe)
        acr_peer_note_latency(reader, acr_peer_delay_ms(sent_ms, reply->start_ms));
    else /* It may answer the first of them. The next probe waits that long, so that it is the only one out. */
        reader->peer.patience_ms = ACR_LEAST_PATIENCE_MS + acr_peer_delay_ms(ledger->first_probe_ms, reply->start_ms);
    acr_peer_note_answer(reader, reply, sent_ms);
    acr_ledger_note_answer(ledger, reply);
    ledger->spare_probes = !only_probe;
    return true;
}

uint64_t acr_ledger_clear_at(const acr_reader *reader)
{
    if (!reader->ledger.spare_probes || reader->ledger.probe_type)
        return 0;
    return reader->output.played_ms + acr_wire_frame_ms(acr_peer_bit_rate(reader), LONGEST_PROBE_ANSWER);
}
