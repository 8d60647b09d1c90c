/** @file AT88SC101, AT88SC102 and AT88SC1003: one, two or three application zones behind a 2-byte security code with
 *  four tries. A write only clears bits. Bits that may not be read come back as 1.
 *
 *  The reader puts the lowest bit address in the least significant bit of each byte, in data and codes alike.
 *  acr_kind_get_area() gives the zones. The rules in <acrkit/memory.h> apply, and acr_memory_select() is
 *  SELECT_CARD_TYPE. */
#ifndef ACRKIT_AT88SC10X_H
#define ACRKIT_AT88SC10X_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_AT88SC10X_CODE_LENGTH 2

/** The fuses. */
typedef enum acr_at88sc10x_fuse {
    ACR_AT88SC10X_MANUFACTURER_FUSE = 0, /**< Locks the manufacturer's zone. */
    ACR_AT88SC10X_COUNTER_FUSE = 1,      /**< EC_EN or EC2EN: turns the erase counter off. */
    ACR_AT88SC10X_ISSUER_FUSE = 2        /**< Ends personalisation: locks the issuer's zone and hides the keys. */
} acr_at88sc10x_fuse;

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_at88sc10x_read(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, size_t length);

/** WRITE_MEMORY_CARD. Words outside the application zones are erased first. The two lowest bits of a zone's first byte
 *  allow writing and reading it, so clearing them needs ACR_ALLOW_IRREVERSIBLE. @return As acr_memory_write(). */
ACR_API acr_status acr_at88sc10x_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *data,
                                       size_t length, uint32_t allow);

/** ERASE_NON_APPLICATION_ZONE: set the word at the even @p address to FF FF.
 *  @return ACR_OK; ACR_ERR_RANGE, also in an application zone; ACR_ERR_PROTECTED or ACR_ERR_IRREVERSIBLE, as for a
 *  write; ACR_ERR_READ_BACK. */
ACR_API acr_status acr_at88sc10x_erase_word(acr_card *card, acr_kind kind, uint32_t address, uint32_t allow);

/** The length of the erase key of application @p zone, counted from 1: 4 or 6; 0 if there is no such zone. */
ACR_API size_t acr_at88sc10x_key_length(acr_kind kind, uint32_t zone);

/** ERASE_APPLICATION_ZONE_WITH_ERASE, for a zone that has no erase counter or whose counter is turned off.
 *  @return ACR_OK if the zone then reads as FF; ACR_ERR_CODE_NEEDED; ACR_ERR_WRONG_CODE. */
ACR_API acr_status acr_at88sc10x_erase_zone(acr_card *card, acr_kind kind, uint32_t zone, const uint8_t *key,
                                            size_t key_length);

/** ERASE_APPLICATION_ZONE_WITH_WRITE_AND_ERASE, for the zone with a 4-byte key while its erase counter is on.
 *  Right or wrong, this spends one of 128 tries that nothing restores.
 *  @return As acr_at88sc10x_erase_zone(), and the results of presenting a code. */
ACR_API acr_status acr_at88sc10x_erase_zone_irreversibly(acr_card *card, acr_kind kind, uint32_t zone,
                                                         const uint8_t *key, size_t key_length, uint32_t allow,
                                                         int *tries_left);

/** The tries left for the security code: 0 to 4. */
ACR_API acr_status acr_at88sc10x_read_tries(acr_card *card, int *tries_left);

/** VERIFY_SECURITY_CODE. */
ACR_API acr_status acr_at88sc10x_present_code(acr_card *card, const uint8_t code[ACR_AT88SC10X_CODE_LENGTH],
                                              uint32_t allow, int *tries_left);

/** Erase and write the security code, and prove it by presenting it. A card pulled out midway may have FF FF.
 *  @return ACR_OK; ACR_ERR_CODE_NEEDED until the old code has been presented; ACR_ERR_READ_BACK. */
ACR_API acr_status acr_at88sc10x_change_code(acr_card *card, const uint8_t code[ACR_AT88SC10X_CODE_LENGTH]);

/** BLOWN_FUSE. @return ACR_OK; ACR_ERR_CODE_NEEDED; ACR_ERR_READ_BACK if the fuse's bit still reads as 1. */
ACR_API acr_status acr_at88sc10x_blow_fuse_irreversibly(acr_card *card, acr_kind kind, acr_at88sc10x_fuse fuse);

ACR_END_DECLS

#endif
