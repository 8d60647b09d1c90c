/* Cuts a job's bytes into transfers that fit both the card and the reader. */
#ifndef ACR_CARDS_JOB_H
#define ACR_CARDS_JOB_H

#include "sdk/cards/driver.h"

/* How many of the `left` bytes from `address` the next transfer should move. */
size_t acr_job_transfer_length(const acr_job *job, uint32_t address, size_t left, bool writing);

/* Reads in transfers that fit. It does not align them to the driver's `unit`. */
acr_status acr_job_read(acr_job *job, uint32_t address, uint8_t *out, size_t length);

#endif
