#include "sdk/reader/run.h"

#include "sdk/frames/messages.h"
#include "sdk/reader/envelope.h"
#include "sdk/reader/injections.h"

uint8_t acr_run_request_type(const acr_provision *run)
{
    switch (run->phase) {
    case ACR_RUN_CHALLENGE:
        return ACR_ASK_CHALLENGE;
    case ACR_RUN_RESPOND:
        return ACR_ASK_AUTHENTICATE;
    case ACR_RUN_INJECT:
        return acr_injection_messages_of(run->plan.steps[run->step].kind)->set;
    case ACR_RUN_ASK_IF_DUKPT_ON:
        return ACR_ASK_DUKPT_OPTION;
    default:
        return acr_injection_messages_of(run->plan.steps[run->step].kind)->get;
    }
}

static acr_status make_injection(acr_provision *run, uint8_t *payload)
{
    const acr_injection *step = &run->plan.steps[run->step];
    acr_status status = acr_injection_seal(&run->auth, step, payload);
    if (status != ACR_OK)
        return status;
    run->outcome_before = run->outcomes[step->kind];
    run->outcomes[step->kind] = ACR_OUTCOME_UNKNOWN;
    run->session_used = true;
    /* Nothing binds a key to its purpose, so the phone could pass any key off as the master key. */
    if (acr_injection_has_key(step->kind))
        run->held = ACR_HELD_UNKNOWN;
    return ACR_OK;
}

static acr_status make_payload(acr_provision *run, uint8_t *payload)
{
    if (run->phase == ACR_RUN_RESPOND)
        return acr_auth_make_response(&run->auth, acr_plan_key(&run->plan, run->search.trying), payload);
    return run->phase == ACR_RUN_INJECT ? make_injection(run, payload) : ACR_OK;
}

acr_status acr_run_make_request(acr_provision *run, uint8_t request[ACR_MAX_PROVISION_MESSAGE], size_t *length)
{
    bool needs_session = run->phase == ACR_RUN_RESPOND || run->phase == ACR_RUN_INJECT;
    acr_envelope envelope = {
        .kind = run->phase == ACR_RUN_READ_BACK_AFTER_SLEEP ? ACR_ENVELOPE_REQUEST_AFTER_SLEEP : ACR_ENVELOPE_REQUEST,
        .number = ++run->number,
        .session = needs_session ? run->session : 0,
        .message = {acr_run_request_type(run)},
    };
    acr_status status = make_payload(run, envelope.message + 1);
    if (status != ACR_OK)
        return status;
    acr_provision_shape shape;
    acr_provision_shape_of(envelope.message[0], &shape);
    envelope.length = shape.length;
    *length = acr_envelope_write(&envelope, request);
    return ACR_OK;
}
