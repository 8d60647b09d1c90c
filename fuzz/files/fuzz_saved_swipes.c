/* A file of saved swipes, as `acrkit decrypt` reads it. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/cli/formats/saved_swipes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *copy = size ? malloc(size) : NULL;
    acr_saved_swipes saved = {.stream = copy ? fmemopen(memcpy(copy, data, size), size, "rb") : NULL};
    if (!saved.stream) {
        free(copy);
        return 0;
    }
    acr_detail detail;
    for (acr_status status; (status = acr_saved_swipes_next(&saved, &detail)) != ACR_OK || saved.length;)
        if (status == ACR_OK && acr_saved_swipe_check(saved.frame, saved.length, NULL) != ACR_OK)
            abort();
    fclose(saved.stream);
    free(copy);
    return 0;
}
