/** @file I2C cards of 1 to 1024 kilobits, ACR_KIND_AT24C01 to ACR_KIND_AT24C1024: plain memory with no code.
 *
 *  A card does not tell its size, and addresses past its end land on its start: give the right kind.
 *  The rules in <acrkit/memory.h> apply, and acr_memory_select() is SELECT_CARD_TYPE. */
#ifndef ACRKIT_I2C_H
#define ACRKIT_I2C_H

#include <acrkit/memory.h>

ACR_BEGIN_DECLS

/** SELECT_PAGE_SIZE: 8, 16, 32, 64 or 128 bytes, for writes that you send as APDUs. Ours select their own. */
ACR_API acr_status acr_i2c_select_page_size(acr_card *card, acr_kind kind, uint32_t page_size);

/** READ_MEMORY_CARD. @return As acr_memory_read(). */
ACR_API acr_status acr_i2c_read(acr_card *card, acr_kind kind, uint32_t address, uint8_t *out, size_t length);

/** WRITE_MEMORY_CARD, a page at a time. acr_memory_write() takes another page size. @return As acr_memory_write(). */
ACR_API acr_status acr_i2c_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *data, size_t length);

ACR_END_DECLS

#endif
