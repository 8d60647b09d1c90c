/* An ATR, an APDU, a PPS and USB descriptors. */
#include <acrkit/ccid.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "sdk/slot/ccid/ccid_message.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/rate.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_atr atr;
    if ((acr_atr_parse(data, size, &atr) == ACR_OK && size > ACR_MAX_ATR) || !atr.protocols)
        abort();
    acr_contact_parameters t1 = acr_ccid_parameters_of(&atr, ACR_PROTOCOL_T1);
    if (!t1.ifsc || t1.ifsc == 255 || !acr_rate_d(acr_rate_choose(atr.fi_di, 4000, 344100)))
        abort();

    acr_apdu apdu;
    if (acr_apdu_parse(data, size, &apdu) && apdu.data_length && apdu.data + apdu.data_length > data + size)
        abort();
    uint8_t protocol, fi_di;
    acr_pps_parse(data, size, &protocol, &fi_di);

    acr_ccid_device device;
    if (acr_ccid_describe(data, size, &device) == ACR_OK && (!device.bulk_in || device.max_message <= ACR_CCID_HEADER))
        abort();
    return 0;
}
