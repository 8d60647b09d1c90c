/* Formats a MIFARE Classic for NDEF, after NXP's AN1305. */
#ifndef ACR_NDEF_CLASSIC_FORMAT_H
#define ACR_NDEF_CLASSIC_FORMAT_H

#include <acrkit/classic.h>

/* The general purpose byte of an NDEF sector: the mapping's major version, and the bits that deny access. */
enum { ACR_NDEF_SECTOR_VERSION_BITS = 0xC0, ACR_NDEF_SECTOR_VERSION_1 = 0x40 };
enum { ACR_NDEF_SECTOR_NO_READ = 0x0C, ACR_NDEF_SECTOR_NO_WRITE = 0x03 };

/* The public key A of every NDEF sector. */
extern const uint8_t acr_ndef_sector_key[ACR_CLASSIC_KEY_SIZE];

/* The first block of any sector but sector 0. */
static inline uint32_t acr_ndef_first_block_of(uint32_t sector)
{
    return acr_classic_trailer_of(sector - 1) + 1;
}

/* As acr_ndef_format_irreversibly(). */
acr_status acr_ndef_format_classic(acr_card *card);

#endif
