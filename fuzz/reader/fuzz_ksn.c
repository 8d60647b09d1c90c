/* A KSN as people type it. What is read must read the same when written out plainly. */
#include <stdlib.h>
#include <string.h>

#include <acrkit/keys.h>

#include "fuzz/fuzz.h"
#include "sdk/support/hex.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1), plain[2 * ACR_KSN_SIZE + 1];
    if (!text)
        return 0;
    if (size)
        memcpy(text, data, size);
    uint8_t ksn[ACR_KSN_SIZE], again[ACR_KSN_SIZE];
    if (acr_ksn_parse(text, ksn) == ACR_OK) {
        acr_hex_format(ksn, sizeof ksn, plain);
        if (acr_ksn_parse(plain, again) != ACR_OK || memcmp(ksn, again, sizeof ksn) != 0)
            abort();
    }
    free(text);
    return 0;
}
