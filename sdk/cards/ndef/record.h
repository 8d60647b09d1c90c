/* The framing of NDEF records, whatever they hold: NFC Forum NDEF 1.0, section 3. */
#ifndef ACR_NDEF_RECORD_H
#define ACR_NDEF_RECORD_H

#include <acrkit/ndef.h>

/* Whether the bytes are whole records. */
bool acr_ndef_is_message(const uint8_t *message, size_t length);

bool acr_ndef_has_type(const acr_ndef_record *record, uint8_t type_name_format, const char *type);

/* As acr_ndef_add_record(), but the record's payload is not read: `payload` gets the place to which the caller must
 * write `payload_length` bytes. */
acr_status acr_ndef_add_header(const acr_ndef_record *record, uint8_t *message, size_t capacity, size_t *length,
                               uint8_t **payload);

/* The bytes that a record takes in a message. */
size_t acr_ndef_record_size(const acr_ndef_record *record);

#endif
