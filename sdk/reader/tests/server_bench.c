#include "sdk/reader/tests/server_bench.h"

#include <string.h>

static void save_and_resume(acr_bench *self)
{
    uint8_t blob[ACR_MAX_PROVISION_BLOB];
    size_t length;
    assert_ok(acr_provision_save(self->server, self->seal_key, blob, sizeof blob, &length));
    acr_provision_close(self->server);
    assert_ok(acr_provision_resume(blob, length, self->seal_key, &self->server, NULL));
}

void acr_bench_give(acr_bench *self, const acr_envelope *reply)
{
    if (self->seal_key)
        save_and_resume(self);
    uint8_t bytes[ACR_MAX_PROVISION_MESSAGE];
    size_t length = reply ? acr_envelope_write(reply, bytes) : 0;
    self->status = acr_provision_next(self->server, reply ? bytes : NULL, length, bytes, sizeof bytes, &length);
    self->request.length = 0;
    if (length) {
        assert_ok(acr_envelope_read(bytes, length, &self->request));
        self->sent[self->request.message[0]]++;
    }
    assert_ok(acr_provision_get_report(self->server, &self->report));
}

void acr_bench_begin(acr_bench *self, acr_provision_options options)
{
    memset(self, 0, sizeof *self);
    acr_sim_vault_init(&self->vault, 1);
    assert_ok(acr_provision_open(&options, &self->server, NULL));
    acr_bench_give(self, NULL);
}

void acr_bench_give_answer(acr_bench *self, const char *hex)
{
    acr_test_bytes bytes = acr_test_hex(hex);
    acr_message answer = {.length = bytes.length};
    memcpy(answer.bytes, bytes.bytes, bytes.length);
    acr_envelope reply = acr_test_phone_reply(&self->request, &answer);
    acr_bench_give(self, &reply);
}

void acr_bench_give_failure(acr_bench *self, acr_status status)
{
    acr_bench_give(self, &(acr_envelope){.kind = ACR_ENVELOPE_REPLY, .number = self->request.number, .status = status});
}

acr_envelope acr_bench_deliver(acr_bench *self)
{
    return acr_test_phone_deliver(&self->vault, &self->request);
}

void acr_bench_relay(acr_bench *self)
{
    acr_envelope reply = acr_bench_deliver(self);
    acr_bench_give(self, &reply);
}

bool acr_bench_run_to(acr_bench *self, uint8_t type)
{
    while (self->request.length && self->request.message[0] != type)
        acr_bench_relay(self);
    return self->request.length;
}

acr_status acr_bench_finish(acr_bench *self)
{
    acr_bench_run_to(self, 0);
    acr_provision_close(self->server);
    return self->status;
}

acr_status acr_bench_counted_random(void *context, uint8_t *bytes, size_t length)
{
    memset(bytes, ++*(uint8_t *)context, length);
    return ACR_OK;
}
