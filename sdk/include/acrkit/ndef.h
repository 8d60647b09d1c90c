/** @file NDEF: text and URI records on plain bytes, and the message on a tag of NFC Forum type 2 or 4.
 *
 *  Text from a tag is untrusted: it is valid UTF-8, but escape it before showing it. */
#ifndef ACRKIT_NDEF_H
#define ACRKIT_NDEF_H

#include <acrkit/card.h>

ACR_BEGIN_DECLS

/** The longest message that is read from or written to a tag. */
#define ACR_NDEF_MAX_MESSAGE 32766

/** Room for any language code, with its NUL. */
#define ACR_NDEF_LANGUAGE_SIZE 64

/** What a record holds. The parts of a chunked record are ACR_NDEF_OTHER. */
typedef enum acr_ndef_kind { ACR_NDEF_OTHER = 0, ACR_NDEF_TEXT = 1, ACR_NDEF_URI = 2 } acr_ndef_kind;

/** One record. It points into the message. */
typedef struct acr_ndef_record {
    acr_ndef_kind kind;
    uint8_t type_name_format; /**< 0 empty, 1 well known, 2 media type, 3 absolute URI, 4 external, 5 unknown. */
    const uint8_t *type, *id, *payload;
    size_t type_length, id_length, payload_length;
} acr_ndef_record;

/** Parse the record at @p offset and move past it. Start at 0, and go on while @p offset is less than @p length.
 *  @return ACR_OK; ACR_ERR_FORMAT; ACR_ERR_ARG. */
ACR_API acr_status acr_ndef_next_record(const uint8_t *message, size_t length, size_t *offset, acr_ndef_record *record);

/** Store a text record's @p language, which may be NULL, and its @p text as NUL-terminated UTF-8. What is not a
 *  character, NUL included, becomes U+FFFD. A @p capacity of three times the payload's length always suffices.
 *  @return ACR_OK; ACR_ERR_FORMAT; ACR_ERR_BUFFER; ACR_ERR_ARG for another kind of record. */
ACR_API acr_status acr_ndef_get_text(const acr_ndef_record *record, char language[ACR_NDEF_LANGUAGE_SIZE], char *text,
                                     size_t capacity);

/** As acr_ndef_get_text(), for a URI record. Its prefix is spelled out, which takes up to 26 bytes more. */
ACR_API acr_status acr_ndef_get_uri(const acr_ndef_record *record, char *uri, size_t capacity);

/** Append a record of UTF-8 @p text to the message of @p length bytes; start with a @p length of 0.
 *  @p language is a code such as "en" or "pt-BR". On failure the message is unchanged.
 *  @return ACR_OK; ACR_ERR_BUFFER; ACR_ERR_FORMAT for a broken message, or text that is not UTF-8; ACR_ERR_ARG. */
ACR_API acr_status acr_ndef_add_text(const char *language, const char *text, uint8_t *message, size_t capacity,
                                     size_t *length);

/** As acr_ndef_add_text(), for a @p uri. Its prefix is abbreviated. */
ACR_API acr_status acr_ndef_add_uri(const char *uri, uint8_t *message, size_t capacity, size_t *length);

/** Read the message of the powered tag: an Ultralight or another of type 2, or one of type 4. An empty tag gives a
 *  @p length of 0. @return ACR_OK; ACR_ERR_NO_NDEF; ACR_ERR_BUFFER, with the @p length needed; ACR_ERR_PROTECTED;
 *  ACR_ERR_FORMAT if the tag's own layout is broken; ACR_ERR_UNSUPPORTED for another kind; a transport error. */
ACR_API acr_status acr_ndef_read(acr_card *card, uint8_t *message, size_t capacity, size_t *length);

/** Replace the tag's message, and read it back; a @p length of 0 empties the tag. The length goes on last, so a tag
 *  that is pulled away holds the old message, none, or the new one. @p written, which may be NULL, gets how many of
 *  the message's bytes are known to have arrived.
 *  @return As acr_ndef_read(); ACR_ERR_READ_BACK; and with nothing written, ACR_ERR_NO_ROOM, or ACR_ERR_FORMAT for a
 *  broken @p message. */
ACR_API acr_status acr_ndef_write(acr_card *card, const uint8_t *message, size_t length, size_t *written);

/** Make a blank Ultralight or Ultralight C an empty NDEF tag, which uses up its OTP page. One that is formatted
 *  already is left alone. @return ACR_OK; ACR_ERR_PROTECTED if that page is in other use; ACR_ERR_UNSUPPORTED for
 *  another kind of card; ACR_ERR_READ_BACK; a transport error. */
ACR_API acr_status acr_ndef_format_irreversibly(acr_card *card);

ACR_END_DECLS

#endif
