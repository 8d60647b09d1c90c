#include "sdk/sim/cards/contactless/tag.h"

#include <string.h>

#include "sdk/base/bytes.h"

size_t acr_sim_tag_atr(const uint8_t *historical, size_t length, uint8_t atr[ACR_MAX_ATR])
{
    const uint8_t header[] = {0x3B, (uint8_t)(0x80 | length), 0x80, 0x01};
    memcpy(atr, header, sizeof header);
    memcpy(atr + sizeof header, historical, length);
    length += sizeof header;
    atr[length] = 0;
    for (size_t i = 1; i < length; i++)
        atr[length] ^= atr[i];
    return length + 1;
}

size_t acr_sim_tag_storage_atr(uint8_t standard, uint16_t name, uint8_t atr[ACR_MAX_ATR])
{
    uint8_t historical[15] = {0x80, 0x4F, 0x0C, 0xA0, 0x00, 0x00, 0x03, 0x06, standard};
    acr_store_be(historical + 9, 2, name);
    return acr_sim_tag_atr(historical, sizeof historical, atr);
}

size_t acr_sim_tag_get_data(const uint8_t *command, const uint8_t *uid, size_t uid_length, const uint8_t *ats,
                            uint8_t *response)
{
    if (command[2] > 1 || command[3] || (command[2] && !ats))
        return acr_sim_sw(response, 0, ACR_SIM_NOT_SUPPORTED);
    size_t length = command[2] ? ats[0] : uid_length, le = command[4];
    if (le && le < length)
        return acr_sim_sw(response, 0, 0x6C00 | (unsigned)length);
    memcpy(response, command[2] ? ats : uid, length);
    return acr_sim_sw(response, length, le > length ? 0x6282 : ACR_SIM_DONE);
}
