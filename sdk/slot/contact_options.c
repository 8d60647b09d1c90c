#include "sdk/slot/contact_options.h"

#include "sdk/base/options.h"

enum { DEFAULT_TIMEOUT_MS = 10000 };

acr_status acr_contact_options_copy(const acr_contact_options *given, acr_contact_options *own)
{
    acr_status status = acr_options_copy(given, own, sizeof *own);
    if (status != ACR_OK)
        return status;
    own->timeout_ms = own->timeout_ms ? own->timeout_ms : DEFAULT_TIMEOUT_MS;
    return (unsigned)own->voltage > ACR_VOLTAGE_1V8 || (unsigned)own->protocol > ACR_PROTOCOL_T1 ? ACR_ERR_ARG : ACR_OK;
}
