/* What the contact memory cards share. They are synchronous cards, which the reader drives for pseudo-APDUs.
 * Each call that takes a type selects it first, unless it is in force. */
#ifndef ACR_CARDS_SYNC_H
#define ACR_CARDS_SYNC_H

#include "sdk/cards/command.h"
#include "sdk/cards/driver.h"

enum {
    ACR_TYPE_SMALL_I2C = 1,
    ACR_TYPE_LARGE_I2C = 2,
    ACR_TYPE_AT88SC153 = 3,
    ACR_TYPE_AT88SC1608 = 4,
    ACR_TYPE_SLE4428 = 5,
    ACR_TYPE_SLE4442 = 6,
    ACR_TYPE_SLE4436 = 7,
    ACR_TYPE_SLE4404 = 8,
    ACR_TYPE_AT88SC10X = 9
};

enum { ACR_SYNC_CLASS = 0xFF, ACR_SYNC_VERIFY = 0x20, ACR_SYNC_READ = 0xB0, ACR_SYNC_WRITE = 0xD0 };

/* No manual says that a length of 00 means 256. */
#define ACR_SYNC_MAX_LENGTH 255

bool acr_sync_has_type(const acr_card *card, uint8_t type);
acr_status acr_sync_select(acr_card *card, uint8_t type);
acr_status acr_sync_keep_selected(acr_card *card, uint8_t type);

/* As acr_card_begin(), with the type selected. */
acr_status acr_sync_begin(acr_card *card, uint8_t type);

/* One pseudo-APDU each, which is sent again if its answer is lost. A fetch only reads; a send counts as a change to the
 * card. */
acr_status acr_sync_fetch(acr_card *card, uint8_t type, uint8_t ins, uint16_t p1p2, uint8_t *out, size_t length);
acr_status acr_sync_send(acr_card *card, uint8_t type, uint8_t ins, uint16_t p1p2, const uint8_t *data, size_t length);

/* The `span`, `read` and `write` of an acr_driver, for cards that need nothing special. */
size_t acr_sync_span(const acr_job *job, uint32_t address, bool writing);
acr_status acr_sync_read(acr_job *job, uint32_t address, uint8_t *out, size_t length);
acr_status acr_sync_write(acr_job *job, uint32_t address, const uint8_t *data, size_t length);

#endif
