/* The protection bits of the SLE4442 and SLE4428 families: one for each byte, lowest first, and 0 locks it for good. */
#ifndef ACR_CARDS_PROTECTION_H
#define ACR_CARDS_PROTECTION_H

#include "sdk/cards/contact/code.h"

enum { ACR_SYNC_READ_COUNTER = 0xB1, ACR_SYNC_READ_PROTECTION = 0xB2 };

#define ACR_PROTECTION_MAX 1024

/* A family's way to fetch the bits of `count` bytes. Bit n is for the byte at `address` + n. */
typedef acr_status (*acr_protection_reader)(acr_card *card, uint32_t address, size_t count,
                                            uint8_t bits[ACR_PROTECTION_MAX / 8]);

/* For `prepare`: ACR_ERR_PROTECTED if the job would change a locked byte; then as acr_code_prepare(). */
acr_status acr_protection_prepare(acr_job *job, const acr_code *how, acr_protection_reader read_bits);

/* Locks bytes that have protection bits, if all of them hold `expected`. */
acr_status acr_protection_write(acr_card *card, const acr_kind_info *info, acr_protection_reader read_bits,
                                uint32_t address, const uint8_t *expected, size_t length);

#endif
