/* For chips whose writes only clear bits. An erase sets them again: a 16-bit word, or with a key a whole zone. */
#ifndef ACR_CARDS_ERASE_H
#define ACR_CARDS_ERASE_H

#include "sdk/cards/contact/code.h"

/* Sends the command that erases the word at `address`, and sends it again if the answer is lost. It makes no checks. */
acr_status acr_erase_send(acr_card *card, uint8_t type, uint32_t address);

/* Erases the word at the even `address` if its area allows, and reads it back. ACR_ERR_RANGE within
 * ACR_AREA_CLEAR_ONLY, where a chip may erase more than the word. */
acr_status acr_erase_word(acr_card *card, const acr_kind_info *info, uint32_t address, uint32_t allow);

/* Describes a key that erases a zone. The card does not say whether the key was right: the only proof is that the zone
 * then reads as FF. */
typedef struct acr_erase_key {
    const acr_kind_info *info;
    uint8_t zone, key, key_length; /* the zone ends at its key, and any counter follows that */
    uint8_t counter_bits;
} acr_erase_key;

acr_status acr_erase_zone(acr_card *card, const acr_erase_key *how, const uint8_t *key, uint32_t allow,
                          int *tries_left);

/* ACR_ERR_NEEDS_ERASE if the job would set a bit within ACR_AREA_CLEAR_ONLY. For cards of 255 bytes at most. */
acr_status acr_erase_check_needless(acr_job *job);

/* The `prepare`, `span` and `write` of an acr_driver. Outside ACR_AREA_CLEAR_ONLY, a write erases each word first. */
acr_status acr_erase_prepare(acr_job *job, const acr_code *how);
size_t acr_erase_span(const acr_job *job, uint32_t address, bool writing);
acr_status acr_erase_write(acr_job *job, uint32_t address, const uint8_t *data, size_t length);

#endif
