/* The options that every contact slot takes. */
#ifndef ACR_SLOT_CONTACT_OPTIONS_H
#define ACR_SLOT_CONTACT_OPTIONS_H

#include <acrkit/contact.h>

/* Copies and checks the options, and fills in their defaults. */
acr_status acr_contact_options_copy(const acr_contact_options *given, acr_contact_options *own);

#endif
