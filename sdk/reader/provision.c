/* The server's half of provisioning: a state machine that takes replies and makes requests. */
#include <acrkit/provision.h>

#include <stdlib.h>
#include <string.h>

#include "sdk/frames/messages.h"
#include "sdk/reader/envelope.h"
#include "sdk/reader/injections.h"
#include "sdk/reader/plan.h"

/* Finding out which master key holds is worth this many failures, whatever the options say. */
enum { MASTER_KEY_ATTEMPTS = 3 };

/* The request that is out, or is to be made next. */
typedef enum phase { CHALLENGE, RESPOND, INJECT, READ_BACK, READ_BACK_AFTER_SLEEP, ASK_IF_DUKPT_ON, ENDED } phase;

struct acr_provision {
    acr_plan plan;
    acr_outcome outcomes[ACR_INJECTION_KINDS];
    acr_key_held held;
    acr_status result; /* once ENDED */

    phase phase;
    uint16_t number; /* of the request that is out; 0 before the first */
    acr_provision_shape shape;

    size_t step;
    unsigned failures, master_key_failures;
    acr_outcome outcome_before; /* the step's, before its injection was last sent */
    acr_status injected;        /* how that sending went */

    acr_auth auth;
    uint32_t session;
    bool authenticated;
    bool with_new_key;
    bool second_choice; /* the other key has just been refused */
};

static const acr_injection *current(const acr_provision *self)
{
    return &self->plan.steps[self->step];
}

static acr_outcome *outcome(acr_provision *self)
{
    return &self->outcomes[current(self)->kind];
}

static const uint8_t *key_in_trial(const acr_provision *self)
{
    return self->with_new_key ? self->plan.steps[self->plan.count - 1].key : self->plan.master_key;
}

static bool master_key_in_doubt(const acr_provision *self)
{
    return self->outcomes[ACR_INJECT_MASTER_KEY] == ACR_OUTCOME_UNKNOWN;
}

/* Silence is called an unknown outcome just when it has left a step unknown. */
static void end(acr_provision *self, acr_status status)
{
    bool unknown = self->step < self->plan.count && *outcome(self) == ACR_OUTCOME_UNKNOWN;
    if (status == ACR_ERR_OUTCOME_UNKNOWN || status == ACR_ERR_NO_ANSWER)
        status = unknown ? ACR_ERR_OUTCOME_UNKNOWN : ACR_ERR_NO_ANSWER;
    self->result = status;
    self->phase = ENDED;
    acr_wipe(&self->plan, sizeof self->plan);
    acr_wipe(&self->auth, sizeof self->auth);
}

static void begin_step(acr_provision *self)
{
    if (self->step == self->plan.count)
        end(self, ACR_OK);
    else
        self->phase = self->authenticated ? INJECT : CHALLENGE;
}

static void complete_step(acr_provision *self)
{
    *outcome(self) = ACR_OUTCOME_DONE;
    self->step++;
    self->failures = 0;
    begin_step(self);
}

/* Goes back to `from` if that may help and attempts are left; else ends the run. */
static void retry(acr_provision *self, phase from, acr_status cause)
{
    bool may_help =
        cause == ACR_ERR_OUTCOME_UNKNOWN || cause == ACR_ERR_SESSION_ENDED || cause == ACR_ERR_READER_VERIFICATION;
    bool again = master_key_in_doubt(self) ? ++self->master_key_failures < MASTER_KEY_ATTEMPTS
                                           : may_help && ++self->failures < self->plan.attempts;
    self->authenticated = false;
    if (again)
        self->phase = from;
    else
        end(self, cause);
}

/* The reader has shown that an injection did not take effect. */
static void retry_ineffective(acr_provision *self)
{
    *outcome(self) = ACR_OUTCOME_NOT_DONE;
    retry(self, CHALLENGE, self->injected == ACR_OK ? ACR_ERR_READ_BACK : self->injected);
}

static void take_challenge(acr_provision *self, const acr_envelope *reply)
{
    if (reply->status != ACR_OK) {
        retry(self, CHALLENGE, reply->status);
        return;
    }
    acr_status status = acr_auth_take_challenge(&self->auth, key_in_trial(self), reply->message + 1);
    if (self->plan.random(self->plan.random_context, self->auth.server_nonce, ACR_NONCE_SIZE) != ACR_OK)
        status = ACR_ERR_RANDOM;
    self->session = reply->session;
    self->phase = RESPOND;
    if (status != ACR_OK)
        end(self, status);
}

static void key_refused(acr_provision *self)
{
    bool two_keys = self->outcomes[ACR_INJECT_MASTER_KEY] != ACR_OUTCOME_NOT_ASKED;
    self->second_choice = !self->second_choice;
    if (self->held == ACR_HELD_OLD) {
        /* It took this key before, so most likely it has forgotten its challenge. */
        retry(self, CHALLENGE, ACR_ERR_SESSION_ENDED);
        self->held = self->phase == ENDED ? ACR_HELD_UNKNOWN : ACR_HELD_OLD;
    } else if (two_keys && self->second_choice) {
        self->with_new_key = !self->with_new_key; /* the owner needs to know whether the other key holds */
        self->phase = CHALLENGE;
    } else if (master_key_in_doubt(self)) {
        retry(self, CHALLENGE, ACR_ERR_OUTCOME_UNKNOWN);
    } else {
        self->held = ACR_HELD_OTHER;
        end(self, ACR_ERR_WRONG_MASTER_KEY);
    }
}

static void key_proved(acr_provision *self)
{
    self->held = self->with_new_key ? ACR_HELD_NEW : ACR_HELD_OLD;
    self->authenticated = true;
    self->second_choice = false;
    if (master_key_in_doubt(self) && self->with_new_key)
        complete_step(self);
    else if (master_key_in_doubt(self))
        retry_ineffective(self);
    else if (self->with_new_key)
        end(self, ACR_ERR_WRONG_MASTER_KEY);
    else
        begin_step(self);
}

static void take_proof(acr_provision *self, const acr_envelope *reply)
{
    /* Which code a real reader refuses with is not known. */
    if (reply->status == ACR_ERR_READER_VERIFICATION || reply->status == ACR_ERR_READER_PARAMETER) {
        key_refused(self);
    } else if (reply->status != ACR_OK) {
        retry(self, CHALLENGE, reply->status);
    } else {
        acr_status status = acr_auth_take_proof(&self->auth, key_in_trial(self), reply->message + 1);
        if (status == ACR_OK)
            key_proved(self);
        else
            end(self, status);
    }
}

static void take_result(acr_provision *self, acr_status status)
{
    acr_injection_kind kind = current(self)->kind;
    bool readable = acr_injection_messages_of(kind)->get;
    self->injected = status;
    self->authenticated = status == ACR_OK;
    if (kind == ACR_INJECT_MASTER_KEY) {
        /* Anyone can forge a Result, either way. Only authenticating tells which key holds. */
        self->with_new_key = true;
        self->master_key_failures = 0;
        self->phase = CHALLENGE;
    } else if (status != ACR_OK && status != ACR_ERR_OUTCOME_UNKNOWN) {
        bool no_key = kind == ACR_INJECT_DUKPT_OPTION && current(self)->flags && status == ACR_ERR_DUKPT_CORRUPT;
        *outcome(self) = self->outcome_before;
        retry(self, CHALLENGE, no_key ? ACR_ERR_DUKPT_NOT_READY : status);
    } else if (readable) {
        *outcome(self) = status == ACR_OK ? ACR_OUTCOME_DONE : ACR_OUTCOME_UNKNOWN;
        self->phase = READ_BACK;
    } else if (status == ACR_OK) {
        complete_step(self);
    } else {
        retry(self, kind == ACR_INJECT_DUKPT_KEY ? ASK_IF_DUKPT_ON : CHALLENGE, status);
    }
}

static bool reads_as_injected(const acr_injection *injection, const acr_envelope *reply)
{
    if (injection->kind == ACR_INJECT_CUSTOM_ID)
        return memcmp(reply->message + 1, injection->id, sizeof injection->id) == 0;
    return acr_flags_gather(reply->message + 1, reply->length - 1) == injection->flags;
}

static void take_setting(acr_provision *self, const acr_envelope *reply)
{
    if (reply->status != ACR_OK) {
        retry(self, self->phase, reply->status);
    } else if (self->phase == ASK_IF_DUKPT_ON) {
        /* Injecting again restarts the counter. With DUKPT on, a swipe may have used the first key meanwhile. */
        if (reply->message[1])
            end(self, ACR_ERR_OUTCOME_UNKNOWN);
        else
            begin_step(self);
    } else if (reads_as_injected(current(self), reply)) {
        complete_step(self);
    } else if (self->phase == READ_BACK) {
        /* ACS's demo restarts the reader before it reads a setting back, so one may show only then. */
        *outcome(self) = ACR_OUTCOME_UNKNOWN;
        self->authenticated = false;
        self->phase = READ_BACK_AFTER_SLEEP;
    } else {
        retry_ineffective(self);
    }
}

/* The others are for the server to say: about its own caller, or about keys. */
static bool can_come_from_link(acr_status status)
{
    bool of_caller = status <= ACR_ERR_STATE || status == ACR_ERR_FORMAT || status == ACR_ERR_VERSION;
    return status == ACR_ERR_SESSION_ENDED || (!of_caller && status < ACR_ERR_NO_KEY);
}

/* The phone is not trusted, so a reply that makes no sense proves nothing about an injection. */
static void take_reply(acr_provision *self, acr_envelope *reply)
{
    bool fits = reply->length == self->shape.answer_length && reply->message[0] == self->shape.answer_type &&
                (reply->message[0] != ACR_GOT_RESULT || reply->message[1] == ACR_RESULT_SUCCESS);
    if (reply->status == ACR_OK ? !fits : !can_come_from_link(reply->status))
        reply->status = self->phase == INJECT ? ACR_ERR_OUTCOME_UNKNOWN : ACR_ERR_PROTOCOL;
    if (self->phase == CHALLENGE)
        take_challenge(self, reply);
    else if (self->phase == RESPOND)
        take_proof(self, reply);
    else if (self->phase == INJECT)
        take_result(self, reply->status);
    else
        take_setting(self, reply);
}

static acr_status make_injection(acr_provision *self, acr_envelope *request)
{
    acr_status status = acr_injection_seal(&self->auth, current(self), request->message + 1);
    if (status != ACR_OK)
        return status;
    request->message[0] = acr_injection_messages_of(current(self)->kind)->set;
    self->outcome_before = *outcome(self);
    *outcome(self) = ACR_OUTCOME_UNKNOWN;
    if (master_key_in_doubt(self))
        self->held = ACR_HELD_UNKNOWN;
    return ACR_OK;
}

static acr_status make_message(acr_provision *self, acr_envelope *request)
{
    switch (self->phase) {
    case CHALLENGE:
        request->message[0] = ACR_ASK_CHALLENGE;
        return ACR_OK;
    case RESPOND:
        request->message[0] = ACR_ASK_AUTHENTICATE;
        return acr_auth_make_response(&self->auth, key_in_trial(self), request->message + 1);
    case INJECT:
        return make_injection(self, request);
    case ASK_IF_DUKPT_ON:
        request->message[0] = ACR_ASK_DUKPT_OPTION;
        return ACR_OK;
    default:
        request->message[0] = acr_injection_messages_of(current(self)->kind)->get;
        return ACR_OK;
    }
}

/* Returns its length, or 0 if that ended the run. */
static size_t make_request(acr_provision *self, uint8_t *out)
{
    acr_envelope request = {
        .kind = self->phase == READ_BACK_AFTER_SLEEP ? ACR_ENVELOPE_REQUEST_AFTER_SLEEP : ACR_ENVELOPE_REQUEST,
        .number = ++self->number,
        .session = self->phase == RESPOND || self->phase == INJECT ? self->session : 0,
    };
    acr_status status = make_message(self, &request);
    if (status != ACR_OK) {
        end(self, status);
        return 0;
    }
    acr_provision_shape_of(request.message[0], &self->shape);
    request.length = self->shape.length;
    return acr_envelope_write(&request, out);
}

acr_status acr_provision_next(acr_provision *provision, const uint8_t *reply, size_t reply_length, uint8_t *request,
                              size_t capacity, size_t *request_length)
{
    if (!provision || (!reply && reply_length) || !request || !request_length)
        return ACR_ERR_ARG;
    *request_length = 0;
    if (provision->phase == ENDED)
        return provision->result;
    if (capacity < ACR_MAX_PROVISION_MESSAGE)
        return ACR_ERR_BUFFER;
    acr_envelope taken = {ACR_ENVELOPE_REPLY, provision->number, .status = ACR_ERR_OUTCOME_UNKNOWN};
    acr_status status = reply_length ? acr_envelope_read(reply, reply_length, &taken) : ACR_OK;
    if (status != ACR_OK)
        return status;
    if (taken.kind != ACR_ENVELOPE_REPLY)
        return ACR_ERR_FORMAT;
    if (taken.number != provision->number || (reply_length && !taken.number))
        return ACR_ERR_STATE;

    if (provision->number)
        take_reply(provision, &taken);
    if (provision->phase != ENDED)
        *request_length = make_request(provision, request);
    return provision->result;
}

acr_status acr_provision_get_report(const acr_provision *provision, acr_provision_report *report)
{
    if (!provision || !report)
        return ACR_ERR_ARG;
    const acr_outcome *outcomes = provision->outcomes;
    *report = (acr_provision_report){.master_key_held = provision->held,
                                     .aes_key = outcomes[ACR_INJECT_AES_KEY],
                                     .custom_id = outcomes[ACR_INJECT_CUSTOM_ID],
                                     .dukpt_key = outcomes[ACR_INJECT_DUKPT_KEY],
                                     .track_options = outcomes[ACR_INJECT_TRACK_OPTIONS],
                                     .dukpt = outcomes[ACR_INJECT_DUKPT_OPTION],
                                     .new_master_key = outcomes[ACR_INJECT_MASTER_KEY]};
    return ACR_OK;
}

acr_status acr_provision_open(const acr_provision_options *options, acr_provision **provision, acr_detail *detail)
{
    if (!provision)
        return acr_plan_explain(ACR_ERR_ARG, NULL, detail);
    *provision = NULL;
    acr_provision *self = calloc(1, sizeof *self);
    if (!self)
        return acr_plan_explain(ACR_ERR_MEMORY, NULL, detail);
    acr_status status = acr_plan_make(options, &self->plan, detail);
    if (status != ACR_OK) {
        acr_provision_close(self);
        return status;
    }
    for (size_t i = 0; i < self->plan.count; i++)
        self->outcomes[self->plan.steps[i].kind] = ACR_OUTCOME_NOT_DONE;
    *provision = self;
    return ACR_OK;
}

void acr_provision_close(acr_provision *provision)
{
    acr_wipe(provision, sizeof *provision);
    free(provision);
}
