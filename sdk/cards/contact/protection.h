/* The protection bits of the SLE4442 and SLE4428 families: one for each byte, lowest first, and 0 locks it for good. */
#ifndef ACR_CARDS_PROTECTION_H
#define ACR_CARDS_PROTECTION_H

#include "sdk/cards/contact/code.h"

enum { ACR_SYNC_READ_COUNTER = 0xB1, ACR_SYNC_READ_PROTECTION = 0xB2 };

/* For `prepare`: ACR_ERR_PROTECTED if the job would change a locked byte; then as acr_code_prepare(). */
acr_status acr_protection_prepare(acr_job *job, const acr_code *how);

/* Locks bytes that have protection bits, if all of them hold `expected`. */
acr_status acr_protection_write(acr_card *card, acr_kind kind, uint32_t address, const uint8_t *expected,
                                size_t length);

#endif
