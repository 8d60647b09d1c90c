/** @file MIFARE Ultralight (16 pages) and Ultralight C (48 pages).
 *
 *  Pages 0 and 1 are the serial number, page 2 ends in the lock bits, page 3 is one-time programmable, and data starts
 *  at page 4. On an Ultralight C, page 40 has more lock bits, 41 a counter, 42 and 43 say which pages need the key, and
 *  44 to 47 hold that key and read as zeros. The readers have no command to authenticate with it.
 *
 *  @p kind is ACR_KIND_ULTRALIGHT or ACR_KIND_ULTRALIGHT_C. The rules of <acrkit/memory.h> apply. */
#ifndef ACRKIT_ULTRALIGHT_H
#define ACRKIT_ULTRALIGHT_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

#define ACR_ULTRALIGHT_PAGE_SIZE 4

/** Read @p length bytes, a multiple of 4, from @p page on. @return As acr_memory_read(); ACR_ERR_PROTECTED. */
ACR_API acr_status acr_ultralight_read(acr_card *card, acr_kind kind, uint32_t page, uint8_t *out, size_t length);

/** Write @p length bytes, a multiple of 4, from @p page on, and read them back. All but data pages need
 *  ACR_ALLOW_IRREVERSIBLE in @p allow. Lock and OTP bits can only be set.
 *  @return As acr_memory_write(); ACR_ERR_PROTECTED for a locked page, or for a bit that cannot be cleared. */
ACR_API acr_status acr_ultralight_write(acr_card *card, acr_kind kind, uint32_t page, const uint8_t *data,
                                        size_t length, uint32_t allow);

/** Make @p pages read-only for good: bit n is page n, for pages 3 to 15. Bits 0 to 2 freeze the lock bits of page 3,
 *  of pages 4 to 9, and of pages 10 to 15. On an Ultralight C, bits 16 to 31 are the lock bits in page 40, as its data
 *  sheet orders them. Bits that are set already stay so. @return As acr_ultralight_write(). */
ACR_API acr_status acr_ultralight_lock_irreversibly(acr_card *card, acr_kind kind, uint32_t pages);

ACR_END_DECLS

#endif
