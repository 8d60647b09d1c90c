/* A card handle over one PC/SC reader. */
#ifndef ACR_IO_PCSC_CARD_H
#define ACR_IO_PCSC_CARD_H

#include <acrkit/contact.h>

#ifdef __APPLE__
#include <PCSC/winscard.h>
#include <PCSC/wintypes.h>
#else
#include <winscard.h>
#endif

acr_status acr_pcsc_status(LONG result);

/* What is in the reader now; `state` refers to `name`. */
LONG acr_pcsc_look(SCARDCONTEXT context, const char *name, SCARD_READERSTATE *state);

/* On success the card owns `context`. */
acr_status acr_pcsc_card_open(SCARDCONTEXT context, const char *name, const acr_contact_options *options,
                              acr_card **card);

#endif
