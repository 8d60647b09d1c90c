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

bool acr_classic_bits_show_key_b(const uint8_t *access_bytes)
{
    uint8_t block[ACR_CLASSIC_BLOCK_SIZE] = {0};
    acr_classic_trailer trailer;
    memcpy(block + ACR_CLASSIC_ACCESS_AT, access_bytes, 3);
    return acr_classic_trailer_decode(block, &trailer) == ACR_OK && acr_classic_shows_key_b(&trailer);
}

/* MF1S50 data sheet, 8.7.3: under conditions 3 and 5 only key B reads a data block, and under 7 no key does. */
bool acr_classic_can_read(const acr_classic_trailer *trailer, uint32_t block, bool has_key_b)
{
    if (acr_classic_is_trailer(block))
        return true;
    uint8_t condition = trailer->access[acr_classic_group_of(block)];
    if (condition == 3 || condition == 5)
        return has_key_b && !acr_classic_shows_key_b(trailer);
    return condition != 7;
}
