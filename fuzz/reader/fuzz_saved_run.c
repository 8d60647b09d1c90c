/* Saved provisioning runs. The input is tried as a blob and as a reply that carries a device ID. No fuzzer can forge a
 * MAC, so it is also sealed as a blob's contents, and a run that resumes from that is taken to its end. */
#include <stdlib.h>
#include <string.h>

#include "crypto/seal.h"
#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/reader/tests/keyring.h"
#include "sdk/sim/tests/phone.h"

enum { HEADER = 5, BODY = 256, MOST_EXCHANGES = 1000 };

static const uint8_t *const seal_key = (const uint8_t *)"a test seal key.";

static void run_to_the_end(acr_provision *run)
{
    acr_sim_vault vault;
    acr_sim_vault_init(&vault, 1);
    uint8_t message[ACR_MAX_PROVISION_MESSAGE];
    size_t length = 0;
    unsigned exchanges = 0;
    while (acr_provision_next(run, message, length, message, sizeof message, &length) == ACR_OK && length) {
        acr_envelope request;
        if (acr_envelope_read(message, length, &request) != ACR_OK || ++exchanges > MOST_EXCHANGES)
            abort();
        acr_envelope reply = acr_test_phone_deliver(&vault, &request);
        length = acr_envelope_write(&reply, message);
    }
}

static void resume(const uint8_t *blob, size_t length)
{
    acr_provision *run;
    if (acr_provision_resume(blob, length, seal_key, &run, NULL) == ACR_OK)
        run_to_the_end(run);
    acr_provision_close(run);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t id[ACR_DEVICE_ID_SIZE];
    acr_provision_read_device_id(data, size, id);
    resume(data, size);

    uint8_t blob[HEADER + ACR_SEAL_SALT + BODY + ACR_SEAL_MAC] = {'A', 'C', 'R', 'P', 1};
    if (size)
        memcpy(blob + HEADER + ACR_SEAL_SALT, data, acr_min_size(size, BODY));
    if (acr_seal(seal_key, blob, HEADER, sizeof blob) != ACR_OK)
        abort();
    resume(blob, sizeof blob);
    return 0;
}
