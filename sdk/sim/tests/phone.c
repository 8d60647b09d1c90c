#include "sdk/sim/tests/phone.h"

#include <string.h>

#include "sdk/frames/messages.h"
#include "sdk/reader/tests/keyring.h"

acr_envelope acr_test_phone_reply(const acr_envelope *request, const acr_message *answer)
{
    acr_envelope reply = {ACR_ENVELOPE_REPLY, request->number, .session = 1};
    reply.status = answer->bytes[0] == ACR_GOT_RESULT ? acr_result_status(answer->bytes[1]) : ACR_OK;
    reply.length = reply.status == ACR_OK ? answer->length : 0;
    memcpy(reply.message, answer->bytes, reply.length);
    return reply;
}

acr_envelope acr_test_phone_deliver(acr_sim_vault *vault, const acr_envelope *request)
{
    acr_message message = {.length = request->length}, answer = {2, {ACR_GOT_RESULT, ACR_RESULT_BAD_COMMAND}};
    memcpy(message.bytes, request->message, message.length);
    if (request->kind == ACR_ENVELOPE_REQUEST_AFTER_SLEEP)
        acr_sim_vault_end_session(vault);
    acr_sim_vault_handle(vault, &message, &answer);
    return acr_test_phone_reply(request, &answer);
}

static void assert_truthful(acr_outcome outcome, bool in_effect)
{
    if (outcome != ACR_OUTCOME_UNKNOWN)
        assert_int_equal(outcome == ACR_OUTCOME_DONE, in_effect);
}

void acr_test_assert_report_is_true(const acr_provision_report *report, const acr_sim_vault *vault)
{
    const acr_provision_options asked = acr_test_all_steps();
    const acr_sim_vault_memory *memory = &vault->memory;
    bool new_key = memcmp(memory->master_key, asked.new_master_key, ACR_KEY_SIZE) == 0;
    assert_truthful(report->aes_key, memcmp(memory->aes_key, asked.aes_key, ACR_KEY_SIZE) == 0);
    assert_truthful(report->custom_id, memcmp(memory->custom_id, asked.custom_id, ACR_CUSTOM_ID_SIZE) == 0);
    assert_truthful(report->dukpt_key, memory->dukpt_loaded);
    assert_truthful(report->track_options, memory->track_options == asked.track_options);
    assert_truthful(report->dukpt, memory->dukpt_on);
    assert_truthful(report->new_master_key, new_key);
    if (report->master_key_held == ACR_HELD_OLD || report->master_key_held == ACR_HELD_NEW)
        assert_int_equal(report->master_key_held == ACR_HELD_NEW, new_key);
    assert_true(!new_key || report->dukpt == ACR_OUTCOME_DONE);
}
