/** @file SLE4432, SLE4442, SLE5532 and SLE5542: 256 bytes, of which the first 32 can be locked for good.
 *
 *  The SLE4442 and SLE5542 need a 3-byte code before any change, and allow three wrong ones in a row.
 *  The rules in <acrkit/memory.h> apply, and acr_memory_select() is SELECT_CARD_TYPE. */
#ifndef ACRKIT_SLE4442_H
#define ACRKIT_SLE4442_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_SLE4442_CODE_LENGTH 3

/** The bytes from address 0 that have a protection bit. */
#define ACR_SLE4442_PROTECTABLE 32

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_sle4442_read(acr_card *card, uint32_t address, uint8_t *out, size_t length);

/** WRITE_MEMORY_CARD. Bytes 0 to 3 are the ATR, and need ACR_ALLOW_IRREVERSIBLE. @return As acr_memory_write(). */
ACR_API acr_status acr_sle4442_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *data,
                                     size_t length, uint32_t allow);

/** READ_PRESENTATION_ERROR_COUNTER: 0 to 3 tries. @return ACR_OK; ACR_ERR_WRONG_CARD if the chip has no counter. */
ACR_API acr_status acr_sle4442_read_tries(acr_card *card, int *tries_left);

/** READ_PROTECTION_BITS. Bit n % 8 of `bits[n / 8]` is 0 if byte n is locked. */
ACR_API acr_status acr_sle4442_read_protection(acr_card *card, uint8_t bits[ACR_SLE4442_PROTECTABLE / 8]);

/** WRITE_PROTECTION_MEMORY_CARD: lock @p length bytes, which must hold @p expected.
 *  @return ACR_OK; ACR_ERR_RANGE; ACR_ERR_CODE_NEEDED; ACR_ERR_READ_BACK if a byte differs, and then none is locked,
 *  or if the card did not lock one. */
ACR_API acr_status acr_sle4442_protect_irreversibly(acr_card *card, acr_kind kind, uint32_t address,
                                                    const uint8_t *expected, size_t length);

/** PRESENT_CODE_MEMORY_CARD. */
ACR_API acr_status acr_sle4442_present_code(acr_card *card, const uint8_t code[ACR_SLE4442_CODE_LENGTH], uint32_t allow,
                                            int *tries_left);

/** CHANGE_CODE_MEMORY_CARD. If the new code cannot be read back, it is proved by presenting it.
 *  @return ACR_OK; ACR_ERR_CODE_NEEDED until the old code has been presented; ACR_ERR_READ_BACK. */
ACR_API acr_status acr_sle4442_change_code(acr_card *card, const uint8_t code[ACR_SLE4442_CODE_LENGTH]);

ACR_END_DECLS

#endif
