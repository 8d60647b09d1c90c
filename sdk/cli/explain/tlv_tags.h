/* The tags of bank cards (EMV Book 3, annex A) and of ISO/IEC 7816-4's file control information, in English. */
#ifndef ACR_CLI_TLV_TAGS_H
#define ACR_CLI_TLV_TAGS_H

#include <stdint.h>

/* How a value is shown. */
typedef enum acr_cli_tag_form {
    ACR_TAG_BYTES,
    ACR_TAG_TEXT,        /* also as text, if it is printable */
    ACR_TAG_CARD_NUMBER, /* masked: a card number, and in track 2 the expiry, service code and issuer's data */
    ACR_TAG_SECRET       /* hidden whole */
} acr_cli_tag_form;

typedef struct acr_cli_tag {
    uint32_t tag;
    acr_cli_tag_form form;
    const char *name;
} acr_cli_tag;

/* For an unknown tag, the name is NULL. */
acr_cli_tag acr_cli_find_tag(uint32_t tag);

#endif
