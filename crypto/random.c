#include "crypto/random.h"

#include "sdk/base/system.h"

acr_status acr_system_random(void *context, uint8_t *bytes, size_t length)
{
    (void)context;
    return acr_system_fill_random(bytes, length) ? ACR_OK : ACR_ERR_RANDOM;
}
