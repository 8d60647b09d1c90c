/* Where things are on a MIFARE Classic card. */
#ifndef ACR_CARDS_CLASSIC_LAYOUT_H
#define ACR_CARDS_CLASSIC_LAYOUT_H

#include <acrkit/classic.h>

enum {
    ACR_CLASSIC_BLOCKS = 256,
    ACR_CLASSIC_SMALL_SECTORS = 32,
    ACR_CLASSIC_KEY_SLOTS = 2,
    ACR_CLASSIC_ACCESS_AT = 6, /* within a trailer: three bytes of access bits, then the user's byte */
    ACR_CLASSIC_KEY_B_AT = 10
};

static inline uint32_t acr_classic_trailer_after(uint32_t block)
{
    return acr_classic_trailer_of(acr_classic_sector_of(block));
}

static inline bool acr_classic_is_trailer(uint32_t block)
{
    return block == acr_classic_trailer_after(block);
}

/* Where a key lies within a trailer. */
static inline size_t acr_classic_key_at(acr_key_type type)
{
    return type == ACR_KEY_B ? ACR_CLASSIC_KEY_B_AT : 0;
}

/* Which of a trailer's four access conditions is that of `block`. In a large sector five blocks share each. */
static inline uint32_t acr_classic_group_of(uint32_t block)
{
    return acr_classic_sector_of(block) < ACR_CLASSIC_SMALL_SECTORS ? block % 4 : block % 16 / 5;
}

/* Whether the access bits let key B be read. Such a key B is only data, and opens nothing. */
static inline bool acr_classic_shows_key_b(const acr_classic_trailer *trailer)
{
    return trailer->access[3] <= 2;
}

/* The same, from a trailer's three bytes of access bits. */
bool acr_classic_bits_show_key_b(const uint8_t *access_bytes);

/* Whether `block` can be read by someone who has opened its sector, and has or lacks key B. */
bool acr_classic_can_read(const acr_classic_trailer *trailer, uint32_t block, bool has_key_b);

#endif
