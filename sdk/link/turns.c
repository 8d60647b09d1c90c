#include "sdk/link/turns.h"

#include <time.h>

#include "sdk/link/handle.h"

/* Cancelling is a bare atomic, so that signal handlers may do it; waiters look for it this often. */
enum { POLL_NS = 10000000, SECOND_NS = 1000000000 };

struct acr_waiter {
    struct acr_waiter *next;
};

static void await_change(acr_turns *turns)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += POLL_NS;
    until.tv_sec += until.tv_nsec / SECOND_NS;
    until.tv_nsec %= SECOND_NS;
    pthread_cond_timedwait(&turns->changed, &turns->mutex, &until);
}

static void announce_and_unlock(acr_turns *turns)
{
    pthread_cond_broadcast(&turns->changed);
    pthread_mutex_unlock(&turns->mutex);
}

acr_status acr_link_interrupted(const acr_reader *reader, unsigned cancels)
{
    if (reader->shut_down)
        return ACR_ERR_CLOSED;
    return reader->cancels == cancels ? ACR_OK : ACR_ERR_CANCELLED;
}

unsigned acr_link_enter(acr_reader *reader)
{
    unsigned cancels = reader->cancels;
    pthread_mutex_lock(&reader->turns.mutex);
    reader->turns.callers++;
    pthread_mutex_unlock(&reader->turns.mutex);
    return cancels;
}

void acr_link_leave(acr_reader *reader)
{
    pthread_mutex_lock(&reader->turns.mutex);
    reader->turns.callers--;
    announce_and_unlock(&reader->turns);
}

void acr_link_await_callers(acr_reader *reader)
{
    acr_turns *turns = &reader->turns;
    pthread_mutex_lock(&turns->mutex);
    while (turns->callers || turns->depth || turns->queue)
        pthread_cond_wait(&turns->changed, &turns->mutex);
    pthread_mutex_unlock(&turns->mutex);
}

static struct acr_waiter **place_of(acr_turns *turns, const struct acr_waiter *waiter)
{
    struct acr_waiter **place = &turns->queue;
    while (*place && *place != waiter)
        place = &(*place)->next;
    return place;
}

static acr_status await_turn(acr_reader *reader, unsigned cancels)
{
    acr_turns *turns = &reader->turns;
    struct acr_waiter self = {NULL};
    *place_of(turns, NULL) = &self;
    acr_status status;
    while ((status = acr_link_interrupted(reader, cancels)) == ACR_OK && (turns->depth || turns->queue != &self))
        await_change(turns);
    *place_of(turns, &self) = self.next;
    return status;
}

static void take_turn(acr_turns *turns, unsigned cancels)
{
    if (turns->depth++)
        return;
    turns->holder = pthread_self();
    turns->cancels = cancels;
}

static bool held_by_this_thread(const acr_turns *turns)
{
    return turns->depth && pthread_equal(turns->holder, pthread_self());
}

acr_status acr_link_begin(acr_reader *reader)
{
    if (!reader)
        return ACR_ERR_ARG;
    acr_turns *turns = &reader->turns;
    unsigned cancels = reader->cancels;
    pthread_mutex_lock(&turns->mutex);
    acr_status status = held_by_this_thread(turns) ? ACR_OK : await_turn(reader, cancels);
    if (status == ACR_OK)
        take_turn(turns, cancels);
    announce_and_unlock(turns);
    return status;
}

bool acr_link_try_begin(acr_reader *reader, unsigned cancels)
{
    acr_turns *turns = &reader->turns;
    pthread_mutex_lock(&turns->mutex);
    bool available = held_by_this_thread(turns) || (!turns->depth && !turns->queue);
    if (available)
        take_turn(turns, cancels);
    pthread_mutex_unlock(&turns->mutex);
    return available;
}

void acr_link_end(acr_reader *reader)
{
    pthread_mutex_lock(&reader->turns.mutex);
    reader->turns.depth--;
    announce_and_unlock(&reader->turns);
}
