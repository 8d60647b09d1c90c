/** @file Any reader, through the system's PC/SC service. Library: acrkit-desktop.
 *
 *  The card is shared with other programs, and is held in a transaction for the length of each operation. If one of
 *  them resets it, APDUs give ACR_ERR_CARD_OFF until the next power-on. A cancel takes effect between two APDUs.
 *  In a build without PC/SC every call gives ACR_ERR_UNSUPPORTED. */
#ifndef ACRKIT_PCSC_H
#define ACRKIT_PCSC_H

#include <acrkit/contact.h>

ACR_BEGIN_DECLS

/** One reader. The library owns it, and later releases may add fields at the end. */
typedef struct acr_pcsc_info {
    const char *name;
    bool has_card;
} acr_pcsc_info;

/** Called for each reader. @p info is valid until it returns. */
typedef void (*acr_pcsc_visitor)(void *context, const acr_pcsc_info *info);

/** List the readers. @return ACR_OK, even for none; ACR_ERR_NO_SERVICE; ACR_ERR_PERMISSION; ACR_ERR_IO; ACR_ERR_ARG. */
ACR_API acr_status acr_pcsc_list(acr_pcsc_visitor visitor, void *context, acr_detail *detail);

/** Open a reader's slot. The card need not be there. Of @p options only `protocol` applies; by default the service
 *  chooses. Closing the handle powers off a card that it has used.
 *  @param name  The reader's name, or part of it in any case. NULL or "" is the only reader, or else the only one with
 *               a card.
 *  @return ACR_OK; ACR_ERR_NO_DEVICE; ACR_ERR_ARG, also if several readers fit; ACR_ERR_MEMORY; as acr_pcsc_list(). */
ACR_API acr_status acr_pcsc_open(const char *name, const acr_contact_options *options, acr_card **card,
                                 acr_detail *detail);

ACR_END_DECLS

#endif
