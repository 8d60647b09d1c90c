/* One request and its answer: waking, timeouts, retries, and never doing a thing twice by accident. */
#ifndef ACR_LINK_EXCHANGE_H
#define ACR_LINK_EXCHANGE_H

#include <acrkit/link.h>

#include "sdk/frames/frame.h"
#include "sdk/frames/messages.h"

typedef enum acr_verdict {
    ACR_VERDICT_TAKE,
    ACR_VERDICT_IGNORE,   /* not ours, say by its CCID sequence number */
    ACR_VERDICT_MORE_TIME /* the answer is still to come: restarts the wait and the command's time */
} acr_verdict;

typedef struct acr_request {
    const uint8_t *message; /* type and payload, up to ACR_MAX_REQUEST bytes */
    size_t length;
    uint8_t answer_type; /* ACR_GOT_RESULT if a Result is all that comes */
    bool repeatable;     /* safe to send again when the answer is lost */
    uint32_t work_ms;    /* how long the reader may work before it answers; ACR_FOREVER for the whole timeout */

    /* Not 0: the value of acr_link_session() that this request depends on (card power, authentication). If the reader
     * has slept or been woken since, nothing is sent, no wake either, and the result is ACR_ERR_SESSION_ENDED. */
    uint32_t session;

    /* Optional: judges each answer of `answer_type`. */
    acr_verdict (*judge)(const struct acr_request *request, const acr_message *answer);
} acr_request;

/* Returns ACR_OK with an answer of `answer_type`; the status of any Result code but success, with that Result in
 * `answer`; or a failure of the link, with answer->length 0. Of those, ACR_ERR_OUTCOME_UNKNOWN alone means that a
 * request that is not repeatable may have been carried out. `answer` may be NULL. */
acr_status acr_link_exchange(acr_reader *reader, const acr_request *request, acr_message *answer);

/* Holds the link for this thread across several exchanges, so that no other thread's come between and a cancel
 * that falls between two is not missed. Nests. Call acr_link_end() only after ACR_OK. */
acr_status acr_link_begin(acr_reader *reader);
void acr_link_end(acr_reader *reader);

/* Never 0. Changes whenever the reader is woken or known to have slept. Read it while holding the link. */
uint32_t acr_link_session(const acr_reader *reader);

/* Lets link time pass. Fails as a command does on cancel, shutdown or stopped audio. */
acr_status acr_link_pause(acr_reader *reader, uint32_t ms);

#endif
