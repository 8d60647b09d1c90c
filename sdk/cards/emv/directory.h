/* Finding a bank card's payment applications. EMV Book 1, 12.3; EMV Contactless Book B, 3.3. */
#ifndef ACR_CARDS_EMV_DIRECTORY_H
#define ACR_CARDS_EMV_DIRECTORY_H

#include <acrkit/emv.h>

enum { ACR_EMV_MIN_AID = 5 };

/* Takes the identifier, label and priority from a directory entry or from the answer to a SELECT.
 * A field that the bytes lack is left as it is. */
void acr_emv_describe(const uint8_t *bytes, size_t length, acr_emv_application *application);

#endif
