/* The relay: the phone's half of provisioning, and the one question that a server asks through it outside a run. */
#include <acrkit/provision.h>

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/base/explain.h"
#include "sdk/link/exchange.h"
#include "sdk/reader/envelope.h"
#include "sdk/reader/injections.h"

static const acr_provision_shape device_id_shape = {
    .length = 1, .answer_type = ACR_GOT_DEVICE_ID, .answer_length = 1 + ACR_DEVICE_ID_SIZE};

static bool asks_device_id(const acr_envelope *request)
{
    return request->message[0] == ACR_ASK_DEVICE_ID;
}

static bool reads_back(const acr_envelope *request)
{
    return acr_injection_got_by(request->message[0]) != ACR_INJECTION_KINDS;
}

/* A server must not be able to reach a card through the phone, so only the requests of provisioning pass. */
static bool may_relay(const acr_envelope *request, acr_provision_shape *shape)
{
    if (asks_device_id(request))
        *shape = device_id_shape;
    else if (!acr_provision_shape_of(request->message[0], shape))
        return false;
    if (request->length != shape->length)
        return false;
    return request->kind == ACR_ENVELOPE_REQUEST ||
           (request->kind == ACR_ENVELOPE_REQUEST_AFTER_SLEEP && reads_back(request));
}

static acr_status carry(acr_reader *reader, const acr_envelope *request, const acr_provision_shape *shape,
                        acr_envelope *reply)
{
    /* A challenge is not asked for twice. If the first arrived late, the server would answer the wrong one, and the
     * refusal would look like a wrong master key. */
    const acr_request exchange = {.message = request->message,
                                  .length = request->length,
                                  .answer_type = shape->answer_type,
                                  .repeatable = reads_back(request) || asks_device_id(request),
                                  .session = request->session};
    acr_message answer;
    acr_status status = request->kind == ACR_ENVELOPE_REQUEST_AFTER_SLEEP ? acr_reader_sleep(reader) : ACR_OK;
    if (status == ACR_OK)
        status = acr_link_exchange(reader, &exchange, &answer);
    if (status == ACR_OK) {
        reply->length = acr_min_size(answer.length, shape->answer_length);
        memcpy(reply->message, answer.bytes, reply->length);
    }
    reply->session = acr_link_session(reader);
    return status;
}

acr_status acr_reader_relay(acr_reader *reader, const uint8_t *request, size_t request_length, uint8_t *reply,
                            size_t capacity, size_t *reply_length)
{
    if (!reader || !request || !reply || !reply_length)
        return ACR_ERR_ARG;
    *reply_length = 0;
    if (capacity < ACR_MAX_PROVISION_MESSAGE)
        return ACR_ERR_BUFFER;
    acr_envelope asked;
    acr_provision_shape shape;
    acr_status status = acr_envelope_read(request, request_length, &asked);
    if (status != ACR_OK)
        return status;
    if (!may_relay(&asked, &shape))
        return ACR_ERR_FORMAT;

    acr_envelope answered = {.kind = ACR_ENVELOPE_REPLY, .number = asked.number, .status = acr_link_begin(reader)};
    if (answered.status == ACR_OK) {
        answered.status = carry(reader, &asked, &shape, &answered);
        acr_link_end(reader);
    }
    *reply_length = acr_envelope_write(&answered, reply);
    return ACR_OK;
}

/* A run numbers its requests from 1, so it never takes the reply to this one, number 0, for its own. */
acr_status acr_provision_ask_device_id(uint8_t *request, size_t capacity, size_t *request_length)
{
    if (!request || !request_length)
        return ACR_ERR_ARG;
    *request_length = 0;
    if (capacity < ACR_MAX_PROVISION_MESSAGE)
        return ACR_ERR_BUFFER;
    const acr_envelope question = {.kind = ACR_ENVELOPE_REQUEST, .length = 1, .message = {ACR_ASK_DEVICE_ID}};
    *request_length = acr_envelope_write(&question, request);
    return ACR_OK;
}

acr_status acr_provision_read_device_id(const uint8_t *reply, size_t reply_length, uint8_t id[ACR_DEVICE_ID_SIZE])
{
    if (!reply || !id)
        return ACR_ERR_ARG;
    acr_envelope answer;
    acr_status status = acr_envelope_read(reply, reply_length, &answer);
    if (status != ACR_OK)
        return status;
    if (answer.kind != ACR_ENVELOPE_REPLY)
        return ACR_ERR_FORMAT;
    if (answer.number != 0)
        return ACR_ERR_STATE;
    if (answer.status != ACR_OK)
        return acr_envelope_may_report(answer.status) ? answer.status : ACR_ERR_PROTOCOL;
    if (answer.message[0] != device_id_shape.answer_type || answer.length < device_id_shape.answer_length)
        return ACR_ERR_PROTOCOL;
    memcpy(id, answer.message + 1, ACR_DEVICE_ID_SIZE);
    return ACR_OK;
}

static acr_status converse(acr_reader *reader, acr_provision *server)
{
    uint8_t message[ACR_MAX_PROVISION_MESSAGE];
    size_t length;
    acr_status status = acr_link_begin(reader);
    if (status != ACR_OK)
        return status;
    status = acr_provision_next(server, NULL, 0, message, sizeof message, &length);
    while (status == ACR_OK && length) {
        status = acr_reader_relay(reader, message, length, message, sizeof message, &length);
        if (status == ACR_OK)
            status = acr_provision_next(server, message, length, message, sizeof message, &length);
    }
    acr_link_end(reader);
    return status;
}

acr_status acr_reader_provision(acr_reader *reader, const acr_provision_options *options, acr_provision_report *report,
                                acr_detail *detail)
{
    acr_provision *server;
    if (report)
        memset(report, 0, sizeof *report);
    acr_status status = acr_provision_open(options, &server, detail);
    if (status != ACR_OK)
        return status;
    status = reader ? converse(reader, server) : ACR_ERR_ARG;
    if (report)
        acr_provision_get_report(server, report);
    acr_provision_close(server);
    return acr_explain(status, NULL, detail);
}
