/* Questions that the description of a kind answers by itself. */
#ifndef ACR_CARDS_KIND_INFO_H
#define ACR_CARDS_KIND_INFO_H

#include "sdk/cards/driver.h"

/* The row for `kind` in one family's table, or NULL if it is of another family. */
const acr_kind_info *acr_info_find(const acr_kind_info *table, acr_kind kind);

/* ACR_ERR_RANGE unless the bytes lie within the kind; ACR_ERR_UNSUPPORTED if it has no byte range; ACR_ERR_ARG for a
 * NULL `info`. */
acr_status acr_info_check_range(const acr_kind_info *info, uint32_t address, size_t length);

/* The area that holds `address`, which lies within the kind. */
acr_area acr_info_area(const acr_kind_info *info, uint32_t address);

/* ACR_ERR_PROTECTED or ACR_ERR_IRREVERSIBLE if the area may not be written. */
acr_status acr_area_check_write(const acr_area *area, uint32_t allow);

#endif
