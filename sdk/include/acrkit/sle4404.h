/** @file SLE4404: 52 bytes whose bits a write can only clear, behind a 2-byte user code with four tries.
 *
 *  The 26 bytes of user memory from address 14 can be erased 64 times, with a 4-byte memory code.
 *  The rules in <acrkit/memory.h> apply, and acr_memory_select() is SELECT_CARD_TYPE. */
#ifndef ACRKIT_SLE4404_H
#define ACRKIT_SLE4404_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_SLE4404_USER_CODE_LENGTH 2
#define ACR_SLE4404_MEMORY_CODE_LENGTH 4

/** The usual address of the scratch pad's 16-bit word. */
#define ACR_SLE4404_SCRATCH_PAD 2

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_sle4404_read(acr_card *card, uint32_t address, uint8_t *out, size_t length);

/** WRITE_MEMORY_CARD. The scratch pad is erased first. @return As acr_memory_write(). */
ACR_API acr_status acr_sle4404_write(acr_card *card, uint32_t address, const uint8_t *data, size_t length,
                                     uint32_t allow);

/** ERASE_SCRATCH_PAD_MEMORY_CARD: set the word at the even @p address to FF FF.
 *  @return ACR_OK; ACR_ERR_RANGE outside the scratch pad; ACR_ERR_PROTECTED for a code or counter; ACR_ERR_READ_BACK.
 */
ACR_API acr_status acr_sle4404_erase_scratch_pad(acr_card *card, uint32_t address);

/** The tries left for the user code: 0 to 4. */
ACR_API acr_status acr_sle4404_read_tries(acr_card *card, int *tries_left);

/** VERIFY_USER_CODE. */
ACR_API acr_status acr_sle4404_present_code(acr_card *card, const uint8_t code[ACR_SLE4404_USER_CODE_LENGTH],
                                            uint32_t allow, int *tries_left);

/** VERIFY_MEMORY_CODE: erase the user memory. Right or wrong, this spends one of 64 tries that nothing restores.
 *  @return ACR_OK if the memory then reads as FF; ACR_ERR_CODE_NEEDED until the user code has been presented; the
 *  results of presenting a code. */
ACR_API acr_status acr_sle4404_erase_memory_irreversibly(acr_card *card,
                                                         const uint8_t code[ACR_SLE4404_MEMORY_CODE_LENGTH],
                                                         uint32_t allow, int *tries_left);

ACR_END_DECLS

#endif
