#include "sdk/cards/contactless/classic_layout.h"

#include <string.h>

#include "sdk/base/bytes.h"

enum { SMALL = 4, LARGE = 16, SMALL_BLOCKS = ACR_CLASSIC_SMALL_SECTORS * SMALL, CONDITION_BITS = 12 };

uint32_t acr_classic_sector_of(uint32_t block)
{
    return block < SMALL_BLOCKS ? block / SMALL : ACR_CLASSIC_SMALL_SECTORS + (block - SMALL_BLOCKS) / LARGE;
}

uint32_t acr_classic_trailer_of(uint32_t sector)
{
    if (sector < ACR_CLASSIC_SMALL_SECTORS)
        return sector * SMALL + SMALL - 1;
    return SMALL_BLOCKS + (sector - ACR_CLASSIC_SMALL_SECTORS) * LARGE + LARGE - 1;
}

/* Read as one little-endian number, the three bytes are the nibbles ~C1, ~C2, ~C3, C1, C2, C3, a bit for each block. */
acr_status acr_classic_trailer_encode(const acr_classic_trailer *trailer, uint8_t block[ACR_CLASSIC_BLOCK_SIZE])
{
    if (!trailer || !block)
        return ACR_ERR_ARG;
    uint32_t bits = 0;
    for (unsigned i = 0; i < ACR_COUNT(trailer->access); i++) {
        uint32_t condition = trailer->access[i];
        if (condition > 7)
            return ACR_ERR_ARG;
        bits |= (condition >> 2 | (condition & 2) << 3 | (condition & 1) << 8) << i;
    }
    memcpy(block, trailer->key_a, ACR_CLASSIC_KEY_SIZE);
    acr_store_le(block + ACR_CLASSIC_ACCESS_AT, 3, bits << CONDITION_BITS | (bits ^ 0xFFF));
    block[ACR_CLASSIC_ACCESS_AT + 3] = trailer->user_byte;
    memcpy(block + ACR_CLASSIC_KEY_B_AT, trailer->key_b, ACR_CLASSIC_KEY_SIZE);
    return ACR_OK;
}

acr_status acr_classic_trailer_decode(const uint8_t block[ACR_CLASSIC_BLOCK_SIZE], acr_classic_trailer *trailer)
{
    if (!block || !trailer)
        return ACR_ERR_ARG;
    uint32_t both = acr_load_le(block + ACR_CLASSIC_ACCESS_AT, 3), bits = both >> CONDITION_BITS;
    if ((bits ^ 0xFFF) != (both & 0xFFF))
        return ACR_ERR_ACCESS_BITS;
    for (unsigned i = 0; i < ACR_COUNT(trailer->access); i++, bits >>= 1)
        trailer->access[i] = (uint8_t)((bits & 1) << 2 | (bits >> 3 & 2) | (bits >> 8 & 1));
    memcpy(trailer->key_a, block, ACR_CLASSIC_KEY_SIZE);
    trailer->user_byte = block[ACR_CLASSIC_ACCESS_AT + 3];
    memcpy(trailer->key_b, block + ACR_CLASSIC_KEY_B_AT, ACR_CLASSIC_KEY_SIZE);
    return ACR_OK;
}
