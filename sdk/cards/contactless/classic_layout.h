/* Where things are on a MIFARE Classic card. */
#ifndef ACR_CARDS_CLASSIC_LAYOUT_H
#define ACR_CARDS_CLASSIC_LAYOUT_H

#include <acrkit/classic.h>

enum {
    ACR_CLASSIC_BLOCKS = 256,
    ACR_CLASSIC_SECTORS = 40,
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

/* A key B that can be read is only data: it opens nothing. */
static inline bool acr_classic_shows_key_b(const acr_classic_trailer *trailer)
{
    return trailer->access[3] <= 2;
}

#endif
