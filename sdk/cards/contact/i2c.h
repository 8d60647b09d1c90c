/* The kinds of I2C card. */
#ifndef ACR_CARDS_I2C_H
#define ACR_CARDS_I2C_H

#include "sdk/cards/driver.h"

extern const acr_kind_info acr_i2c_kinds[];

#endif
