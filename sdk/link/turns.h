/* Threads take turns at the link, in order of arrival. */
#ifndef ACR_LINK_TURNS_H
#define ACR_LINK_TURNS_H

#include <pthread.h>

#include <acrkit/link.h>

/* Guarded by `mutex`, except that the holder may read `cancels` freely. */
typedef struct acr_turns {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    struct acr_waiter *queue;
    pthread_t holder;
    unsigned depth;
    unsigned cancels; /* reader.cancels when the holder's call began */
    unsigned callers;
} acr_turns;

/* Holds the link for this thread across several exchanges, so that no other thread's come between and a cancel
 * that falls between two is not missed. Nests. Call acr_link_end() only after ACR_OK. */
acr_status acr_link_begin(acr_reader *reader);
void acr_link_end(acr_reader *reader);

/* A call that blocks without holding the link counts itself in and out, so that closing can wait for it.
 * Entering returns the number of cancels so far. */
unsigned acr_link_enter(acr_reader *reader);
void acr_link_leave(acr_reader *reader);
void acr_link_await_callers(acr_reader *reader);

/* As acr_link_begin(), if that needs no waiting. `cancels` is what acr_link_enter() returned. */
bool acr_link_try_begin(acr_reader *reader, unsigned cancels);

/* ACR_ERR_CLOSED or ACR_ERR_CANCELLED if the call that began at `cancels` must end. */
acr_status acr_link_interrupted(const acr_reader *reader, unsigned cancels);

#endif
