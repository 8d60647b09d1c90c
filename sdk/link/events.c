#include "sdk/link/events.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"

enum { STATUS_BITS = 16 };

void acr_events_notify(acr_events *events, acr_event_kind kind, acr_status status, uint64_t time_ms)
{
    struct acr_notice *notice = &events->notices[kind];
    notice->count++;
    notice->time_ms = time_ms;
    notice->wall_ms = acr_wall_clock_ms();
    notice->serial_and_status = ++events->serial << STATUS_BITS | (uint16_t)status;
}

void acr_events_put_swipe(acr_events *events, const uint8_t *frame, size_t length, uint64_t start_ms, uint64_t time_ms)
{
    unsigned put = events->swipes_put;
    if (start_ms < events->discarded_ms) {
        events->dropped++;
        return;
    }
    if (put - events->swipes_taken == ACR_MAX_QUEUED_SWIPES) {
        events->dropped++;
        acr_events_notify(events, ACR_EVENT_OVERFLOW, ACR_ERR_LIMIT, time_ms);
        return;
    }
    struct acr_queued_swipe *swipe = &events->swipes[put % ACR_MAX_QUEUED_SWIPES];
    swipe->serial = ++events->serial;
    swipe->time_ms = time_ms;
    swipe->wall_ms = acr_wall_clock_ms();
    swipe->length = length;
    memcpy(swipe->frame, frame, length);
    events->swipes_put = put + 1;
}

static struct acr_queued_swipe *oldest_swipe(acr_events *events)
{
    unsigned taken = events->swipes_taken;
    return taken == events->swipes_put ? NULL : &events->swipes[taken % ACR_MAX_QUEUED_SWIPES];
}

/* 0 if nothing waits. */
static acr_event_kind oldest_kind(acr_events *events)
{
    const struct acr_queued_swipe *swipe = oldest_swipe(events);
    uint64_t oldest = swipe ? swipe->serial : UINT64_MAX;
    size_t kind = swipe ? ACR_EVENT_SWIPE : 0;
    for (size_t i = 0; i < ACR_COUNT(events->notices); i++) {
        uint64_t serial = events->notices[i].serial_and_status >> STATUS_BITS;
        if (serial && serial < oldest) {
            oldest = serial;
            kind = i;
        }
    }
    return (acr_event_kind)kind;
}

/* The link's clock stands still while the audio does, and outruns the wall clock on a virtual reader. */
static bool is_too_old(const acr_events *events, uint64_t time_ms, uint64_t wall_ms, uint64_t now_ms)
{
    uint32_t max_age_ms = events->max_age_ms;
    return max_age_ms && (now_ms > time_ms + max_age_ms || acr_wall_clock_ms() > wall_ms + max_age_ms);
}

static void remove_swipe(acr_events *events, struct acr_queued_swipe *swipe)
{
    acr_wipe(swipe, sizeof *swipe);
    events->swipes_taken++;
}

/* False if it was too old. */
static bool take_swipe(acr_events *events, uint64_t now_ms, acr_event *event)
{
    struct acr_queued_swipe *swipe = &events->swipes[events->swipes_taken % ACR_MAX_QUEUED_SWIPES];
    bool fresh = !is_too_old(events, swipe->time_ms, swipe->wall_ms, now_ms);
    if (fresh) {
        event->time_ms = swipe->time_ms;
        event->frame_length = swipe->length;
        memcpy(event->frame, swipe->frame, swipe->length);
    } else {
        events->dropped++;
    }
    remove_swipe(events, swipe);
    return fresh;
}

static bool is_news_of_swipe(size_t kind)
{
    return kind == ACR_EVENT_SWIPE_STARTED || kind == ACR_EVENT_SWIPE_DAMAGED || kind == ACR_EVENT_READER_ERROR ||
           kind == ACR_EVENT_OVERFLOW;
}

/* A notice keeps no frame, but its kind and status say all that the frame held. */
static void restore_frame(acr_event *event)
{
    uint8_t message[] = {ACR_GOT_SWIPE_NOTICE, 0};
    if (event->kind == ACR_EVENT_SWIPE_STARTED)
        event->frame_length = acr_frame_wrap(ACR_SENDER_READER, message, 1, event->frame);
    if (event->kind != ACR_EVENT_READER_ERROR)
        return;
    message[0] = ACR_GOT_RESULT;
    for (message[1] = ACR_RESULT_FLASH_CORRUPT; message[1] < ACR_RESULT_DUKPT_SPENT; message[1]++)
        if (acr_result_status(message[1]) == event->status)
            break;
    event->frame_length = acr_frame_wrap(ACR_SENDER_READER, message, 2, event->frame);
}

/* False if it is too old, or tells of a loss that the notice before it had already counted. */
static bool take_notice(acr_events *events, uint64_t now_ms, acr_event *event)
{
    struct acr_notice *notice = &events->notices[event->kind];
    event->status = (acr_status)(uint16_t)atomic_exchange(&notice->serial_and_status, 0);
    event->time_ms = notice->time_ms;
    restore_frame(event);
    if (event->kind == ACR_EVENT_OVERFLOW || event->kind == ACR_EVENT_SWIPE_DAMAGED) {
        event->lost = atomic_exchange(&notice->count, 0);
        if (!event->lost)
            return false;
    }
    return !is_news_of_swipe(event->kind) || !is_too_old(events, notice->time_ms, notice->wall_ms, now_ms);
}

bool acr_events_take(acr_events *events, uint64_t now_ms, acr_event *event)
{
    for (acr_event_kind kind; (kind = oldest_kind(events));) {
        *event = (acr_event){.kind = kind};
        if (kind == ACR_EVENT_SWIPE ? take_swipe(events, now_ms, event) : take_notice(events, now_ms, event))
            return true;
    }
    return false;
}

void acr_events_forget(acr_events *events, acr_event_kind kind)
{
    events->notices[kind].serial_and_status = 0;
    events->notices[kind].count = 0;
}

uint32_t acr_events_discard_swipes(acr_events *events, uint64_t now_ms)
{
    uint32_t count = 0;
    events->discarded_ms = now_ms;
    for (struct acr_queued_swipe *swipe; (swipe = oldest_swipe(events)); count++)
        remove_swipe(events, swipe);
    for (size_t kind = 0; kind < ACR_COUNT(events->notices); kind++)
        if (is_news_of_swipe(kind))
            acr_events_forget(events, (acr_event_kind)kind);
    events->dropped += count;
    return count;
}

void acr_events_signal(acr_events *events)
{
    if (events->flag.open)
        acr_system_flag_set(&events->flag, oldest_kind(events) != 0);
}
