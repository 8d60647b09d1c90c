/** @file AT88SC153 and AT88SC1608: user zones behind 3-byte passwords and a mutual authentication.
 *
 *  The AT88SC153 has three zones of 64 bytes and two sets of passwords; the AT88SC1608 has eight of 256 and eight sets.
 *  In the byte range, the configuration zone follows the user zones. One password is active at a time.
 *  The rules in <acrkit/memory.h> apply, and acr_memory_select() is SELECT_CARD_TYPE. */
#ifndef ACRKIT_AT88SC_H
#define ACRKIT_AT88SC_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_AT88SC_PASSWORD_LENGTH 3
#define ACR_AT88SC_CHALLENGE_LENGTH 8

/** As a zone: the configuration zone, of 64 or 128 bytes. User zones count from 0. */
#define ACR_AT88SC_CONFIGURATION 255

/** The fuses, in the order in which they are blown. */
typedef enum acr_at88sc_fuse {
    ACR_AT88SC_FAB = 1, /**< Locks the chip maker's bytes. */
    ACR_AT88SC_CMA = 2, /**< Locks the card maker's bytes. */
    ACR_AT88SC_PER = 4  /**< Ends personalisation: locks the rest of the configuration. */
} acr_at88sc_fuse;

/** READ_MEMORY_CARD, within one zone.
 *  @return As acr_memory_read(), with ACR_ERR_CODE_NEEDED for a zone whose password or authentication is lacking. */
ACR_API acr_status acr_at88sc_read(acr_card *card, acr_kind kind, uint32_t zone, uint32_t offset, uint8_t *out,
                                   size_t length);

/** WRITE_MEMORY_CARD, within one zone. The configuration needs ACR_ALLOW_IRREVERSIBLE, as does a zone that is
 *  program-only or in write-lock mode. @return As acr_memory_write(). */
ACR_API acr_status acr_at88sc_write(acr_card *card, acr_kind kind, uint32_t zone, uint32_t offset, const uint8_t *data,
                                    size_t length, uint32_t allow);

/** READ_MEMORY_CARD for the fuses: the sum of each acr_at88sc_fuse that is intact. */
ACR_API acr_status acr_at88sc_read_fuses(acr_card *card, acr_kind kind, uint32_t *intact);

/** WRITE_MEMORY_CARD for the fuses, after the secure code. It is never sent twice, nor for a fuse that is blown.
 *  @return ACR_OK; ACR_ERR_CODE_NEEDED; ACR_ERR_STATE if an earlier fuse is intact; ACR_ERR_READ_BACK. */
ACR_API acr_status acr_at88sc_blow_fuse_irreversibly(acr_card *card, acr_kind kind, acr_at88sc_fuse fuse);

/** The tries left for @p password, an acr_password. */
ACR_API acr_status acr_at88sc_read_tries(acr_card *card, acr_kind kind, uint32_t password, int *tries_left);

/** VERIFY_PASSWORD. @p password is an acr_password. */
ACR_API acr_status acr_at88sc_present_code(acr_card *card, acr_kind kind, uint32_t password,
                                           const uint8_t code[ACR_AT88SC_PASSWORD_LENGTH], uint32_t allow,
                                           int *tries_left);

/** Change @p password, after the write password of its set or the secure code. @return As acr_memory_write(). */
ACR_API acr_status acr_at88sc_change_code(acr_card *card, acr_kind kind, uint32_t password,
                                          const uint8_t code[ACR_AT88SC_PASSWORD_LENGTH]);

/** INITIALIZE_AUTHENTICATION, with the host's random number. It spends a try, which the next call restores.
 *  @return ACR_OK; ACR_ERR_LAST_TRY; ACR_ERR_LOCKED. */
ACR_API acr_status acr_at88sc_initialize_authentication(acr_card *card, acr_kind kind,
                                                        const uint8_t random[ACR_AT88SC_CHALLENGE_LENGTH],
                                                        uint32_t allow);

/** VERIFY_AUTHENTICATION. The algorithm is secret: compute @p challenge with the chip maker's library.
 *  @return ACR_OK if the card restores its counter; ACR_ERR_WRONG_CODE; ACR_ERR_STATE unless it follows an
 *  initialisation. */
ACR_API acr_status acr_at88sc_verify_authentication(acr_card *card, acr_kind kind,
                                                    const uint8_t challenge[ACR_AT88SC_CHALLENGE_LENGTH],
                                                    int *tries_left);

ACR_END_DECLS

#endif
