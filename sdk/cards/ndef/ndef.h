#ifndef ACR_CARDS_NDEF_H
#define ACR_CARDS_NDEF_H

#include <acrkit/ndef.h>

enum { ACR_NDEF_ULTRALIGHT_DATA = 48, ACR_NDEF_ULTRALIGHT_C_DATA = 144 };

/* ACR_ERR_FORMAT unless the bytes are whole records. `last` gets the offset of the last one, if there is any. */
acr_status acr_ndef_check(const uint8_t *message, size_t length, size_t *last);

/* The halves of acr_ndef_read() and acr_ndef_write() for each type of tag. Arguments are checked, and not NULL. */
acr_status acr_ndef_type2_read(acr_card *card, uint8_t *message, size_t capacity, size_t *length);
acr_status acr_ndef_type2_write(acr_card *card, const uint8_t *message, size_t length, size_t *written);
acr_status acr_ndef_type2_format(acr_card *card, size_t data_size);
acr_status acr_ndef_type4_read(acr_card *card, uint8_t *message, size_t capacity, size_t *length);
acr_status acr_ndef_type4_write(acr_card *card, const uint8_t *message, size_t length, size_t *written);

#endif
