/* The server's half of provisioning, and the virtual reader's, with a phone between them that the input controls.
 * Each exchange takes one byte: 0 relays faithfully, and its bits lose or alter either message. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/reader/tests/keyring.h"
#include "sdk/sim/tests/phone.h"

enum { LOSE_REQUEST = 1, LOSE_REPLY = 2, ALTER_REQUEST = 4, ALTER_REPLY = 8, RESIZE_REPLY = 16, RESET = 32 };
enum { MOST_EXCHANGES = 1000 };

static acr_status next_nonce(void *context, uint8_t *bytes, size_t length)
{
    memset(bytes, 0, length);
    acr_store_be(bytes, 4, ++*(uint32_t *)context);
    return ACR_OK;
}

static void alter(acr_cursor *input, uint8_t *bytes, size_t length)
{
    size_t at = acr_cursor_byte(input) % length;
    bytes[at] ^= acr_cursor_byte(input);
}

/* Turns a request into what the server hears of it, and returns the length of that. */
static size_t relay(acr_cursor *input, acr_sim_vault *vault, uint8_t *message, size_t length)
{
    uint8_t fault = acr_cursor_byte(input);
    acr_envelope request;
    if (fault & RESET)
        acr_sim_vault_end_session(vault);
    if (fault & ALTER_REQUEST)
        alter(input, message, length);
    if (fault & LOSE_REQUEST || acr_envelope_read(message, length, &request) != ACR_OK)
        return 0;
    acr_envelope reply = acr_test_phone_deliver(vault, &request);
    length = acr_envelope_write(&reply, message);
    if (fault & ALTER_REPLY)
        alter(input, message, length);
    if (fault & RESIZE_REPLY)
        length = acr_cursor_byte(input) % (ACR_MAX_PROVISION_MESSAGE + 1);
    return fault & LOSE_REPLY ? 0 : length;
}

/* However the phone lies, a master key that the server names is the one that the reader holds. */
static bool knows_the_master_key(const acr_provision *server, const acr_sim_vault *vault)
{
    static const uint8_t *const keys[] = {[ACR_HELD_OLD] = acr_test_zero_key,
                                          [ACR_HELD_NEW] = acr_test_master_key,
                                          [ACR_HELD_AES_KEY] = acr_test_aes_key,
                                          [ACR_HELD_IPEK] = acr_test_ipek};
    acr_provision_report report;
    acr_provision_get_report(server, &report);
    const uint8_t *named = keys[report.master_key_held];
    return !named || memcmp(vault->memory.master_key, named, ACR_KEY_SIZE) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_cursor input = acr_cursor_over(data, size);
    uint32_t nonces = 0;
    acr_provision_options options = acr_test_all_steps();
    options.random = next_nonce;
    options.random_context = &nonces;
    acr_provision *server;
    acr_sim_vault vault;
    acr_sim_vault_init(&vault, 1);
    if (acr_provision_open(&options, &server, NULL) != ACR_OK)
        abort();

    uint8_t message[ACR_MAX_PROVISION_MESSAGE] = {0};
    size_t length = 0;
    for (unsigned exchanges = 0;; exchanges++) {
        /* After a reply that is refused, the second call says that none will come. */
        if (acr_provision_next(server, message, length, message, sizeof message, &length) != ACR_OK)
            acr_provision_next(server, NULL, 0, message, sizeof message, &length);
        if (!knows_the_master_key(server, &vault) || exchanges > MOST_EXCHANGES)
            abort();
        if (!length)
            break;
        length = relay(&input, &vault, message, length);
    }
    acr_provision_close(server);
    return 0;
}
