/* One libusb device as a CCID transport. */
#ifndef ACR_IO_USB_DEVICE_H
#define ACR_IO_USB_DEVICE_H

#include <acrkit/ccid.h>
#include <libusb.h>

typedef struct acr_usb_descriptors {
    size_t length;
    uint8_t bytes[2048];
} acr_usb_descriptors;

/* As acr_ccid_describe(). libusb has already parsed the descriptors, so they are put together again. */
acr_status acr_usb_device_describe(libusb_device *usb, acr_usb_descriptors *descriptors, acr_ccid_device *device);

/* On success the card owns `handle` and `context`. */
acr_status acr_usb_device_open(libusb_context *context, libusb_device_handle *handle,
                               const acr_contact_options *options, acr_card **card, acr_detail *detail);

/* Explains an error of libusb's in opening or claiming the reader called `name`. */
acr_status acr_usb_device_fail(int error, const char *name, acr_detail *detail);

#endif
