/** @file SLE4418, SLE4428, SLE5518 and SLE5528: 1024 bytes, each of which can be locked for good.
 *
 *  The SLE4428 and SLE5528 need a 2-byte code before any change, and allow eight wrong ones in a row. Their last three
 *  bytes are the error counter and the code. The rules in <acrkit/memory.h> apply, and acr_memory_select() is
 *  SELECT_CARD_TYPE. */
#ifndef ACRKIT_SLE4428_H
#define ACRKIT_SLE4428_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_SLE4428_CODE_LENGTH 2

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_sle4428_read(acr_card *card, uint32_t address, uint8_t *out, size_t length);

/** WRITE_MEMORY_CARD. Bytes 0 to 3 are the ATR, and need ACR_ALLOW_IRREVERSIBLE. @return As acr_memory_write(). */
ACR_API acr_status acr_sle4428_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *data,
                                     size_t length, uint32_t allow);

/** READ_PRESENTATION_ERROR_COUNTER: 0 to 8 tries. */
ACR_API acr_status acr_sle4428_read_tries(acr_card *card, int *tries_left);

/** READ_PROTECTION_BIT, for @p count bytes. Bit n % 8 of `bits[n / 8]` is 0 if byte @p address + n is locked.
 *  @return ACR_OK; ACR_ERR_RANGE; ACR_ERR_BUFFER. */
ACR_API acr_status acr_sle4428_read_protection(acr_card *card, uint32_t address, size_t count, uint8_t *bits,
                                               size_t capacity);

/** WRITE_PROTECTION_MEMORY_CARD: lock @p length bytes, which must hold @p expected.
 *  @return ACR_OK; ACR_ERR_RANGE, also for the error counter; ACR_ERR_CODE_NEEDED; ACR_ERR_READ_BACK if a byte differs,
 *  and then none is locked, or if the card did not lock one. */
ACR_API acr_status acr_sle4428_protect_irreversibly(acr_card *card, acr_kind kind, uint32_t address,
                                                    const uint8_t *expected, size_t length);

/** PRESENT_CODE_MEMORY_CARD. */
ACR_API acr_status acr_sle4428_present_code(acr_card *card, const uint8_t code[ACR_SLE4428_CODE_LENGTH], uint32_t allow,
                                            int *tries_left);

/** Write a new code. @return As acr_memory_write(): ACR_ERR_CODE_NEEDED until the old code has been presented. */
ACR_API acr_status acr_sle4428_change_code(acr_card *card, const uint8_t code[ACR_SLE4428_CODE_LENGTH]);

ACR_END_DECLS

#endif
