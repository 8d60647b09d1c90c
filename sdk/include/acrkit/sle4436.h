/** @file SLE4406, SLE4436, SLE5536 and SLE6636: prepaid counters, whose bits a write only clears.
 *
 *  Bytes 8 to 12 are five stages that count in eights, highest first. No write to these cards can be undone.
 *  The rules in <acrkit/memory.h> apply, and acr_memory_select() is SELECT_CARD_TYPE. */
#ifndef ACRKIT_SLE4436_H
#define ACRKIT_SLE4436_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_SLE4436_CODE_LENGTH 3
#define ACR_SLE4436_CHALLENGE_LENGTH 6
#define ACR_SLE4436_CERTIFICATE_LENGTH 2

/** How a byte is written: a sum of these, or 0. */
typedef enum acr_sle4436_mode {
    ACR_SLE4436_CARRY = 1, /**< Then refill the next lower stage with FF. */
    ACR_SLE4436_BACKUP = 2 /**< Guard against the card being pulled out. Not on the SLE4406. */
} acr_sle4436_mode;

/** Which key signs a challenge. */
typedef enum acr_sle4436_key {
    ACR_SLE4436_KEY_1 = 0x00,
    ACR_SLE4436_KEY_2 = 0x01,
    ACR_SLE4436_KEY_1_CHAINED = 0x80, /**< With cipher block chaining: SLE5536 and SLE6636 only. */
    ACR_SLE4436_KEY_2_CHAINED = 0x81
} acr_sle4436_key;

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_sle4436_read(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, size_t length);

/** WRITE_ONE_BYTE_MEMORY_CARD: make the byte hold @p value. It is never sent twice.
 *  @return ACR_OK; ACR_ERR_RANGE; ACR_ERR_UNSUPPORTED for a @p mode that the chip lacks; ACR_ERR_NEEDS_ERASE, with
 *  nothing written, if @p value would set a bit; ACR_ERR_READ_BACK, also if a carry refilled nothing. */
ACR_API acr_status acr_sle4436_write_irreversibly(acr_card *card, acr_kind kind, uint32_t address, uint8_t value,
                                                  uint32_t mode);

/** PRESENT_CODE_MEMORY_CARD: the transport code of a card that has not been issued. It clears a bit of byte 9, which
 *  on an issued card is credit. The reader gives no verdict: the code was right if a write with carry to byte 8 then
 *  succeeds, and that restores the tries. @return ACR_OK once it is sent; ACR_ERR_LAST_TRY; ACR_ERR_LOCKED. */
ACR_API acr_status acr_sle4436_present_code_irreversibly(acr_card *card, const uint8_t code[ACR_SLE4436_CODE_LENGTH],
                                                         uint32_t allow, int *tries_left);

/** AUTHENTICATE_MEMORY_CARD, both steps. The algorithm is secret: check @p certificate in your own security module.
 *  @param clocks Pulses for each bit of it, 1 to 255; or 0 for the usual 160.
 *  @return ACR_OK; ACR_ERR_UNSUPPORTED for an SLE4406, or for chaining on an SLE4436. */
ACR_API acr_status acr_sle4436_authenticate(acr_card *card, acr_kind kind, acr_sle4436_key key, uint32_t clocks,
                                            const uint8_t challenge[ACR_SLE4436_CHALLENGE_LENGTH],
                                            uint8_t certificate[ACR_SLE4436_CERTIFICATE_LENGTH]);

ACR_END_DECLS

#endif
