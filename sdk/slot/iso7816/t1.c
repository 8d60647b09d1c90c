#include "sdk/slot/iso7816/t1.h"

#include <acrkit/card.h>
#include <string.h>

#include "sdk/base/bytes.h"

/* How often a block, a resynchronisation, or an APDU that the card never got whole, is tried. */
enum { TRIES = 3 };

typedef struct transfer {
    acr_t1 *t1;
    const uint8_t *unsent; /* from the I-block that is not yet acknowledged */
    size_t unsent_length;
    uint8_t *response;
    size_t capacity, received;

    acr_t1_block sent; /* the last I-block */
    acr_t1_block next;
    bool delivered; /* the command's last block has gone out */
    bool receiving, done;
    unsigned errors, idle_blocks;
} transfer;

/* ACR_OK unless the line has failed. `error` says whether `answer` is a block. */
static acr_status trade(const acr_t1 *t1, const acr_t1_block *block, acr_t1_block *answer, uint8_t *error)
{
    uint8_t bytes[ACR_T1_MAX_BLOCK];
    const uint8_t *got = NULL;
    size_t length = acr_t1_build(block, t1->crc, bytes), got_length = 0;
    uint8_t wait = block->kind == ACR_T1_S_RESPONSE && block->code == ACR_T1_WTX ? block->value : 0;
    acr_status status = t1->line.trade(t1->line.context, bytes, length, wait, &got, &got_length);
    acr_wipe(bytes, length);
    *error = status == ACR_ERR_CARD_PROTOCOL ? ACR_T1_CHECK_ERROR : ACR_T1_OTHER_ERROR;
    if (status == ACR_OK)
        *error = acr_t1_parse(got, got_length, t1->crc, answer);
    return status == ACR_ERR_CARD_MUTE || status == ACR_ERR_CARD_PROTOCOL ? ACR_OK : status;
}

static acr_status supervise(const acr_t1 *t1, uint8_t code, uint8_t value)
{
    const acr_t1_block request = {.kind = ACR_T1_S_REQUEST, .code = code, .value = value};
    for (int tries = 0; tries < TRIES; tries++) {
        acr_t1_block answer = {0};
        uint8_t error;
        acr_status status = trade(t1, &request, &answer, &error);
        if (status != ACR_OK ||
            (!error && answer.kind == ACR_T1_S_RESPONSE && answer.code == code && answer.value == value))
            return status;
    }
    return ACR_ERR_CARD_PROTOCOL;
}

static acr_status resynchronise(acr_t1 *t1)
{
    acr_status status = supervise(t1, ACR_T1_RESYNCH, 0);
    if (status == ACR_OK) {
        t1->send_number = t1->receive_number = t1->out_of_step = t1->ifsd_known = false;
        t1->ifsc = 0;
    }
    return status;
}

/* A card that will not confirm the IFSD can still be used: it sends shorter blocks. */
static acr_status prepare(acr_t1 *t1)
{
    acr_status status = t1->out_of_step ? resynchronise(t1) : ACR_OK;
    if (status != ACR_OK || t1->ifsd_known)
        return status;
    status = supervise(t1, ACR_T1_IFS, t1->max_ifs);
    t1->ifsd_known = status == ACR_OK || status == ACR_ERR_CARD_PROTOCOL;
    return t1->ifsd_known ? ACR_OK : status;
}

static void send_next_part(transfer *x)
{
    const acr_t1 *t1 = x->t1;
    size_t length = acr_min_size(x->unsent_length, acr_min_size(t1->ifsc ? t1->ifsc : t1->initial_ifsc, t1->max_ifs));
    x->next = x->sent = (acr_t1_block){.kind = ACR_T1_I,
                                       .number = t1->send_number,
                                       .more = length < x->unsent_length,
                                       .data = x->unsent,
                                       .length = length};
    x->delivered = !x->sent.more;
    x->errors = 0;
}

static void ask_for_block(transfer *x, uint8_t error)
{
    x->next = (acr_t1_block){.kind = ACR_T1_R, .number = x->t1->receive_number, .code = error};
}

/* Rule 7.2: an R-block that got no valid answer is sent again as it was. */
static void reject(transfer *x, uint8_t error)
{
    x->errors++;
    if (x->next.kind != ACR_T1_R)
        ask_for_block(x, error);
}

static void take_information(transfer *x, const acr_t1_block *block)
{
    acr_t1 *t1 = x->t1;
    if (!x->delivered || block->number != t1->receive_number) {
        reject(x, ACR_T1_OTHER_ERROR);
        return;
    }
    if (!x->receiving)
        t1->send_number = !t1->send_number;
    if (block->length && x->received + block->length <= x->capacity) /* else the chain is still run to its end */
        memcpy(x->response + x->received, block->data, block->length);
    x->received += block->length;
    x->idle_blocks += !block->length;
    x->receiving = true;
    x->done = !block->more;
    x->errors = 0;
    t1->receive_number = !t1->receive_number;
    ask_for_block(x, ACR_T1_NO_ERROR);
}

static void take_ready(transfer *x, const acr_t1_block *block)
{
    if (!x->receiving && block->number == x->sent.number) {
        x->errors++;
        x->next = x->sent;
    } else if (x->sent.more) {
        x->t1->send_number = block->number;
        x->unsent += x->sent.length;
        x->unsent_length -= x->sent.length;
        send_next_part(x);
    } else {
        reject(x, ACR_T1_OTHER_ERROR);
    }
}

static void take_request(transfer *x, const acr_t1_block *block)
{
    if (block->code == ACR_T1_RESYNCH) { /* only the host may ask for that */
        reject(x, ACR_T1_OTHER_ERROR);
        return;
    }
    if (block->code == ACR_T1_IFS)
        x->t1->ifsc = block->value;
    x->next = *block;
    x->next.kind = ACR_T1_S_RESPONSE;
    x->idle_blocks++;
    x->errors = 0;
}

static void take(transfer *x, const acr_t1_block *block, uint8_t error)
{
    if (error || block->kind == ACR_T1_S_RESPONSE)
        reject(x, error ? error : ACR_T1_OTHER_ERROR);
    else if (block->kind == ACR_T1_I)
        take_information(x, block);
    else if (block->kind == ACR_T1_R)
        take_ready(x, block);
    else
        take_request(x, block);
}

static acr_status run(transfer *x)
{
    send_next_part(x);
    while (x->errors <= TRIES && x->idle_blocks <= ACR_MAX_TIME_EXTENSIONS && x->received <= ACR_MAX_RESPONSE) {
        if (x->done)
            return ACR_OK;
        acr_t1_block answer = {0};
        uint8_t error;
        acr_status status = trade(x->t1, &x->next, &answer, &error);
        if (status != ACR_OK)
            return status;
        if (x->next.kind == ACR_T1_S_RESPONSE && x->next.code == ACR_T1_ABORT)
            break;
        take(x, &answer, error);
    }
    return ACR_ERR_CARD_PROTOCOL;
}

acr_status acr_t1_transmit(acr_t1 *t1, const uint8_t *command, size_t command_length, uint8_t *response,
                           size_t capacity, size_t *response_length)
{
    for (int tries = 0; tries < TRIES; tries++) {
        transfer x = {
            .t1 = t1, .unsent = command, .unsent_length = command_length, .response = response, .capacity = capacity};
        acr_status status = prepare(t1);
        if (status != ACR_OK)
            return status;
        status = run(&x);
        *response_length = x.received;
        if (status == ACR_OK)
            return x.received <= capacity ? ACR_OK : ACR_ERR_BUFFER;
        t1->out_of_step = true;
        /* A resynchronisation makes the card forget the blocks that it has received. So a command may start again only
         * if its last block never went out; otherwise the card could run it twice. */
        if (x.delivered && status != ACR_ERR_CARD_REMOVED)
            return ACR_ERR_OUTCOME_UNKNOWN;
        if (status != ACR_ERR_CARD_PROTOCOL)
            return status;
    }
    return ACR_ERR_CARD_PROTOCOL;
}
