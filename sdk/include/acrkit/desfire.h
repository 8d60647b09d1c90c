/** @file MIFARE DESFire's native commands, wrapped in APDUs as `90 CODE 00 00 [Lc DATA] 00`.
 *
 *  Authentication and secure messaging are the caller's: the bytes pass through. Nothing is ever sent twice.
 *  Each call returns ACR_OK; ACR_ERR_ARG, with nothing sent; ACR_ERR_CARD, with 0x91 and the card's status in
 *  acr_card_sw(); ACR_ERR_PROTOCOL; or a transport error. */
#ifndef ACRKIT_DESFIRE_H
#define ACRKIT_DESFIRE_H

#include <acrkit/card.h>

ACR_BEGIN_DECLS

/** The code that continues a command, and the status that asks for it. */
#define ACR_DESFIRE_ADDITIONAL_FRAME 0xAF

/** Hardware and software version (7 bytes each), UID (7), batch (5), and week and year of production. */
#define ACR_DESFIRE_VERSION_SIZE 28

/** Send command @p code with any amount of @p data, and gather the answer, both over as many frames as they need.
 *  @p data may be NULL with no @p data_length, and @p out with no @p capacity.
 *  @return Also ACR_ERR_BUFFER; ACR_ERR_ARG for an authentication, which needs acr_desfire_send_frame(). */
ACR_API acr_status acr_desfire_command(acr_card *card, uint8_t code, const uint8_t *data, size_t data_length,
                                       uint8_t *out, size_t capacity, size_t *out_length);

/** Send one frame of up to 255 bytes and store the one that answers it; @p more says whether the card expects an
 *  additional frame. @return Also ACR_ERR_BUFFER. */
ACR_API acr_status acr_desfire_send_frame(acr_card *card, uint8_t code, const uint8_t *data, size_t data_length,
                                          uint8_t *out, size_t capacity, size_t *out_length, bool *more);

/** GetVersion. */
ACR_API acr_status acr_desfire_get_version(acr_card *card, uint8_t version[ACR_DESFIRE_VERSION_SIZE]);

/** SelectApplication, by its 24-bit @p aid; 0 is the card itself. */
ACR_API acr_status acr_desfire_select_application(acr_card *card, uint32_t aid);

ACR_END_DECLS

#endif
