/* The rate factors that TA1 and PPS1 stand for. ISO/IEC 7816-3, tables 7 and 8. */
#ifndef ACR_SLOT_RATE_H
#define ACR_SLOT_RATE_H

#include <acrkit/base.h>

enum { ACR_DEFAULT_FI_DI = 0x11 };

/* Each is 0 for a reserved value. */
uint16_t acr_rate_f(uint8_t fi_di);
uint8_t acr_rate_d(uint8_t fi_di);
uint16_t acr_rate_max_khz(uint8_t fi_di);
uint64_t acr_rate_bits_per_second(uint8_t fi_di, uint32_t clock_khz);

/* The card's F with the largest D that neither side exceeds; the default if that would be no faster. */
uint8_t acr_rate_choose(uint8_t fi_di, uint32_t clock_khz, uint32_t max_rate);

#endif
