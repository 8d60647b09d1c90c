/** @file A USB reader, directly through libusb. Library: acrkit-desktop.
 *
 *  Only one program can hold a reader, and on a desktop that is usually pcscd: see <acrkit/pcsc.h>.
 *  In a build without libusb every call gives ACR_ERR_UNSUPPORTED. */
#ifndef ACRKIT_USB_H
#define ACRKIT_USB_H

#include <acrkit/ccid.h>

ACR_BEGIN_DECLS

/** One reader. The library owns it, and later releases may add fields at the end. */
typedef struct acr_usb_info {
    const char *address; /**< Its bus and device numbers, such as "1.4". They change when it is plugged in again. */
    const acr_ccid_device *device;
    bool usable; /**< False for a model of ACS's that is not speaking CCID; only its IDs and name are then known. */
} acr_usb_info;

/** Called for each reader. @p info is valid until it returns. */
typedef void (*acr_usb_visitor)(void *context, const acr_usb_info *info);

/** List the CCID readers of any maker. None is opened, so this needs no permission.
 *  @return ACR_OK, even for none or on a system without USB; ACR_ERR_IO; ACR_ERR_ARG. */
ACR_API acr_status acr_usb_list(acr_usb_visitor visitor, void *context, acr_detail *detail);

/** Open a reader's slot, as acr_ccid_open() does.
 *  @param which  An address ("1.4"), IDs ("072f:b100"), part of a model's name ("acr39"), or "fd=N" for
 *                acr_usb_open_fd(). NULL or "" is the only ACS reader, or else the only reader.
 *  @return ACR_OK; ACR_ERR_NO_DEVICE; ACR_ERR_PERMISSION; ACR_ERR_BUSY; ACR_ERR_ARG, also if several readers fit;
 *  as acr_ccid_open(). */
ACR_API acr_status acr_usb_open(const char *which, const acr_contact_options *options, acr_card **card,
                                acr_detail *detail);

/** The same from an open usbfs file, such as a sandbox or Android hands out. Linux only. @p fd stays the caller's, and
 *  must stay open until the card is closed. */
ACR_API acr_status acr_usb_open_fd(int fd, const acr_contact_options *options, acr_card **card, acr_detail *detail);

ACR_END_DECLS

#endif
