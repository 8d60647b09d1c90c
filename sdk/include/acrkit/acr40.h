/** @file The ACR40T's own commands (its manual, 8.1). They are escapes, so they need no card.
 *
 *  Each returns ACR_OK; ACR_ERR_ARG; ACR_ERR_UNSUPPORTED if the reader does not know or refuses the command;
 *  ACR_ERR_PROTOCOL; or a transport error. The customer-data commands are unpublished: use acr_card_escape(). */
#ifndef ACRKIT_ACR40_H
#define ACRKIT_ACR40_H

#include <acrkit/card.h>

ACR_BEGIN_DECLS

/** The voltages that the reader tries when it powers a card. */
typedef enum acr_acr40_voltages {
    ACR_ACR40_RISING = 0, /**< 1.8 V, 3 V, 5 V. */
    ACR_ACR40_ONLY_5V = 1,
    ACR_ACR40_ONLY_3V = 2,
    ACR_ACR40_ONLY_1V8 = 3,
    ACR_ACR40_FALLING = 4 /**< 5 V, 3 V, 1.8 V. */
} acr_acr40_voltages;

/** What the button of an ACR40T-A6 or A7 does. */
typedef enum acr_acr40_button_mode {
    ACR_ACR40_BUTTON_READ = 0,         /**< Nothing; acr_acr40_get_button() reads it. */
    ACR_ACR40_BUTTON_REMOVES_CARD = 1, /**< The reader reports that the card was removed. */
    ACR_ACR40_BUTTON_DISABLED = 2
} acr_acr40_button_mode;

/** Read the firmware's name, trimmed and NUL-terminated; a byte that is not printable ASCII becomes `?`.
 *  256 bytes always suffice. @return Also ACR_ERR_BUFFER. */
ACR_API acr_status acr_acr40_get_firmware(acr_card *card, char *text, size_t capacity);

/** Read the voltage sequence. */
ACR_API acr_status acr_acr40_get_voltages(acr_card *card, acr_acr40_voltages *voltages);

/** Set the voltage sequence, and check the reader's confirmation. */
ACR_API acr_status acr_acr40_set_voltages(acr_card *card, acr_acr40_voltages voltages);

/** Read what the button does. */
ACR_API acr_status acr_acr40_get_button_mode(acr_card *card, acr_acr40_button_mode *mode);

/** Set what the button does, and check the reader's confirmation. */
ACR_API acr_status acr_acr40_set_button_mode(acr_card *card, acr_acr40_button_mode mode);

/** Read whether the button is pressed. Only in the mode ACR_ACR40_BUTTON_READ. */
ACR_API acr_status acr_acr40_get_button(acr_card *card, bool *pressed);

ACR_END_DECLS

#endif
