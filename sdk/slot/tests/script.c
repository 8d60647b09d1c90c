#include "sdk/slot/tests/script.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"

static acr_status transmit(void *context, const uint8_t *command, size_t length, uint8_t *response, size_t capacity,
                           size_t *response_length)
{
    acr_script *script = context;
    static const uint8_t get_uid[] = {0xFF, 0xCA, 0, 0, 0};
    bool scripts_uid = script->used < script->count && script->steps[script->used].command.bytes[1] == get_uid[1];
    if (!scripts_uid && length == sizeof get_uid &&
        memcmp(command, get_uid, length) == 0) /* the handle's own question */
        return acr_bytes_give((const uint8_t[]){1, 2, 3, 4, 0x90, 0}, 6, response, capacity, response_length);
    assert_true(script->used < script->count);
    size_t step = script->used++;
    assert_int_equal(length, script->steps[step].command.length);
    assert_memory_equal(command, script->steps[step].command.bytes, length);
    if (script->steps[step].status != ACR_OK)
        return script->steps[step].status;
    const acr_test_bytes *answer = &script->steps[step].response;
    return acr_bytes_give(answer->bytes, answer->length, response, capacity, response_length);
}

static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *length)
{
    acr_test_bytes bytes = acr_test_hex(((acr_script *)context)->atr);
    return acr_bytes_give(bytes.bytes, bytes.length, atr, ACR_MAX_ATR, length);
}

static int setup(void **state, acr_slot slot)
{
    acr_script *script = *state = calloc(1, sizeof *script);
    if (!script)
        return -1;
    script->atr = "";
    acr_card_transport transport = {
        .size = sizeof transport, .context = script, .slot = slot, .transmit = transmit, .power_on = power_on};
    return acr_card_open(&transport, &script->card) == ACR_OK ? 0 : -1;
}

int acr_script_setup(void **state)
{
    return setup(state, ACR_SLOT_CONTACT);
}

int acr_script_setup_contactless(void **state)
{
    return setup(state, ACR_SLOT_CONTACTLESS);
}

int acr_script_teardown(void **state)
{
    acr_script *script = *state;
    size_t unused = script->count - script->used;
    acr_card_close(script->card);
    free(script);
    if (unused)
        print_error("%zu scripted exchanges were never made\n", unused);
    return unused ? -1 : 0;
}

void acr_script_expect(acr_script *script, const char *command, const char *response)
{
    if (script->used == script->count)
        script->used = script->count = 0;
    assert_true(script->count < ACR_COUNT(script->steps));
    script->steps[script->count].command = acr_test_hex(command);
    script->steps[script->count].response = acr_test_hex(response);
    script->steps[script->count++].status = ACR_OK;
}

void acr_script_fail(acr_script *script, const char *command, acr_status status)
{
    acr_script_expect(script, command, "");
    script->steps[script->count - 1].status = status;
}
