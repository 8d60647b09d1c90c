#include "sdk/slot/ccid/ccid_bulk.h"

#include "sdk/base/bytes.h"
#include "sdk/base/system.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/rate.h"

enum {
    MAX_STRAY_READS = 64, /* empty transfers, junk, and answers to earlier requests */
    /* The limit for requests that give the card no work. Opening and closing use those, and cannot be cancelled. */
    FEW_EXTENSIONS = 8,
    LONGEST_READ = 16384, /* Android's limit before API 28 */
    LATE_ANSWER_MS = 100,
    SHORT_PAUSE_MS = 20,
    LONGEST_WAIT_MS = 3600000,
    LAST_ANSWER_TYPE = 0x84,
    T0_WAITING_TIMES = 260,
    INTERRUPT_PACKET = 64
};

/* The reader's own limit on the card, WT or BWT (ISO/IEC 7816-3, 10.2 and 11.4.3), and our allowance on top. */
static uint32_t wait_ms(const acr_ccid_slot *slot, unsigned multiple)
{
    const acr_contact_parameters *p = &slot->parameters;
    uint64_t periods =
        p->protocol == ACR_PROTOCOL_T1 ? 372ULL << (p->waiting >> 4) : (uint64_t)p->waiting * acr_rate_f(p->fi_di);
    uint64_t ms = slot->power == ACR_CCID_ON && slot->clock_khz ? periods * 960 / slot->clock_khz : 0;
    ms = ms * (multiple ? multiple : 1U) + slot->options.timeout_ms;
    return ms < LONGEST_WAIT_MS ? (uint32_t)ms : LONGEST_WAIT_MS;
}

static acr_status read_some(acr_usb_slot *usb, size_t *filled, uint32_t *left_ms)
{
    const acr_ccid_transport *t = &usb->transport;
    size_t room = acr_min_size(usb->buffer_size - *filled, LONGEST_READ), length = 0;
    uint32_t slice_ms = t->read_slice_ms ? t->read_slice_ms : wait_ms(&usb->ccid, 1);
    while (*left_ms) {
        if (atomic_load(&usb->cancelled))
            return ACR_ERR_CANCELLED;
        uint32_t ms = slice_ms < *left_ms ? slice_ms : *left_ms;
        acr_status status = t->read(t->context, usb->buffer + *filled, room, &length, ms);
        if (status == ACR_OK)
            *filled += acr_min_size(length, room);
        if (status != ACR_ERR_TIMEOUT)
            return status;
        *left_ms -= ms;
    }
    return ACR_ERR_NO_ANSWER;
}

static bool starts_an_answer(const acr_usb_slot *usb, size_t filled)
{
    if (usb->buffer[0] < ACR_CCID_DATA_BLOCK || usb->buffer[0] > LAST_ANSWER_TYPE)
        return false;
    return filled < ACR_CCID_HEADER || acr_load_le(usb->buffer + 1, 4) <= usb->buffer_size - ACR_CCID_HEADER;
}

static acr_status receive(acr_usb_slot *usb, uint8_t sequence, uint32_t left_ms, acr_ccid_message *answer)
{
    size_t filled = 0;
    for (int strays = 0; strays < MAX_STRAY_READS;) {
        size_t before = filled;
        acr_status status = read_some(usb, &filled, &left_ms);
        if (status != ACR_OK)
            return status;
        bool whole = acr_ccid_parse(usb->buffer, filled, answer), plausible = starts_an_answer(usb, filled);
        if (whole && plausible && answer->sequence == sequence && answer->slot == 0)
            return ACR_OK;
        if (whole || !plausible)
            filled = 0;
        strays += filled <= before;
    }
    return ACR_ERR_PROTOCOL;
}

/* How many of the card's waiting times an answer may take. Under T=0 a card may use a whole one before each byte, and
 * libccid's T0_card_timeout() allows for 260. A pseudo-APDU needs no more than one, because the reader carries it out
 * by itself. */
static unsigned waiting_times(const acr_ccid_slot *slot, const acr_ccid_message *request)
{
    if (request->type != ACR_CCID_XFR_BLOCK)
        return 1;
    bool for_t0_card =
        slot->parameters.protocol == ACR_PROTOCOL_T0 && request->length && request->data[0] != ACR_READER_CLASS;
    return for_t0_card ? T0_WAITING_TIMES : request->fields[0];
}

static acr_status await_answer(acr_usb_slot *usb, const acr_ccid_message *request, acr_ccid_message *answer)
{
    unsigned usual = waiting_times(&usb->ccid, request), multiple = usual;
    int most = acr_ccid_answer_type(request->type) == ACR_CCID_SLOT_STATUS ? FEW_EXTENSIONS : ACR_MAX_TIME_EXTENSIONS;
    for (int extensions = 0; extensions <= most; extensions++) {
        acr_status status = receive(usb, request->sequence, wait_ms(&usb->ccid, multiple), answer);
        if (status != ACR_OK || !acr_ccid_wants_time(answer))
            return status;
        multiple = answer->fields[ACR_CCID_ERROR];
        if (usual == T0_WAITING_TIMES)
            multiple = usual;
    }
    return ACR_ERR_TIMEOUT;
}

acr_status acr_bulk_exchange(acr_ccid_slot *slot, const acr_ccid_message *request, acr_ccid_message *answer)
{
    acr_usb_slot *usb = (acr_usb_slot *)slot;
    if (usb->answer_owed) /* a reader may take no request until its last answer has been collected */
        receive(usb, (uint8_t)(request->sequence - 1), LATE_ANSWER_MS, answer);
    usb->answer_owed = false;
    if (atomic_load(&usb->cancelled))
        return ACR_ERR_CANCELLED;
    size_t length = acr_ccid_build(request, usb->buffer, ACR_CCID_HEADER + usb->max_data);
    if (!length)
        return ACR_ERR_LIMIT;
    acr_status status = usb->transport.write(usb->transport.context, usb->buffer, length, slot->options.timeout_ms);
    if (status == ACR_ERR_NO_DEVICE)
        return status;
    if (status == ACR_OK)
        status = await_answer(usb, request, answer);
    else if (status == ACR_ERR_TIMEOUT)
        status = ACR_ERR_NO_ANSWER;
    usb->answer_owed = status != ACR_OK;
    return usb->answer_owed && request->type == ACR_CCID_ESCAPE ? ACR_ERR_OUTCOME_UNKNOWN : status;
}

/* Waits for up to `ms`. A notification from the reader ends a long pause early; its contents are ignored, because the
 * caller then asks for the slot's state. A short pause is the card's rest without power, and is never cut short. */
acr_status acr_bulk_pause(acr_ccid_slot *slot, uint32_t ms)
{
    const acr_usb_slot *usb = (const acr_usb_slot *)slot;
    const acr_ccid_transport *t = &usb->transport;
    uint8_t packet[INTERRUPT_PACKET];
    size_t length = 0;
    acr_status status = ACR_ERR_IO;
    if (t->read_interrupt && usb->device.interrupt_in && ms > SHORT_PAUSE_MS)
        status = t->read_interrupt(t->context, packet, sizeof packet, &length, ms);
    if (status == ACR_ERR_NO_DEVICE)
        return status;
    if (status != ACR_OK && status != ACR_ERR_TIMEOUT)
        acr_system_sleep(ms);
    return atomic_load(&usb->cancelled) ? ACR_ERR_CANCELLED : ACR_OK;
}
