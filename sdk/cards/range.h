/* The read and the write of any byte range, over a family's driver. */
#ifndef ACR_CARDS_RANGE_H
#define ACR_CARDS_RANGE_H

#include "sdk/cards/driver.h"

/* As acr_memory_read() and acr_memory_write(). A NULL `info`, which is how acr_info_find() answers for a kind of
 * another family, is ACR_ERR_ARG. */
acr_status acr_range_read(acr_card *card, const acr_kind_info *info, uint32_t address, uint8_t *out, size_t length,
                          const acr_memory_options *options, acr_memory_result *result);
acr_status acr_range_write(acr_card *card, const acr_kind_info *info, uint32_t address, const uint8_t *data,
                           size_t length, const acr_memory_options *options, acr_memory_result *result);

/* A write whose only option is `allow`. */
acr_status acr_range_write_allowing(acr_card *card, const acr_kind_info *info, uint32_t address, const uint8_t *data,
                                    size_t length, uint32_t allow);

#endif
