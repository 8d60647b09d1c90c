/* Opening a MIFARE Classic sector for a range read or write, with the job's one key or with its key list. */
#ifndef ACR_CARDS_CLASSIC_SEARCH_H
#define ACR_CARDS_CLASSIC_SEARCH_H

#include "sdk/cards/driver.h"

/* Sets of key types. */
enum { ACR_WITH_KEY_A = 1 << ACR_KEY_A, ACR_WITH_KEY_B = 1 << ACR_KEY_B, ACR_WITH_ANY_KEY = 3 };

/* Makes sure that the sector of `block` is open with a key of one of these `types`. It sends nothing if that is so
 * already, and looks for each of a sector's keys only once. ACR_ERR_WRONG_CODE if the job has no such key. */
acr_status acr_classic_open(acr_job *job, uint32_t block, unsigned types);

/* The card has refused a command, which closes its sector. */
void acr_classic_note_halted(acr_job *job);

/* After the card has refused a command: opens the same sector with its other key. Results as above. */
acr_status acr_classic_open_with_other_key(acr_job *job, uint32_t block);

/* For a job with a key list: the open sector's key of this type, looked for if need be; NULL in `key` if none works. */
acr_status acr_classic_find_key(acr_job *job, uint32_t block, acr_key_type type, const uint8_t **key);

/* After `trailer` was written to the open sector and proved, which leaves that open with its new key A. */
void acr_classic_note_new_keys(acr_job *job, uint32_t block, const uint8_t *trailer);

#endif
