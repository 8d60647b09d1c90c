/** @file USB readers (ACR38, ACR39, ACR40, and the ACR32 on its cable): CCID over bulk transfers that you supply.
 *
 *  On a desktop, acr_usb_open() in <acrkit/usb.h> supplies them through libusb. Elsewhere: pass the device's
 *  descriptors to acr_ccid_describe(), claim the interface that it names, and call acr_ccid_open().
 *  The host does whatever the descriptors say that the reader does not: voltage, PPS, T=0 and T=1. */
#ifndef ACRKIT_CCID_H
#define ACRKIT_CCID_H

#include <acrkit/contact.h>

ACR_BEGIN_DECLS

/** A reader as its descriptors show it. CCID 1.1, 5.1. */
typedef struct acr_ccid_device {
    uint16_t vendor_id, product_id;
    const char *model;        /**< Such as "ACR39U", or "CCID reader" for one that acrkit does not know. Static. */
    uint8_t interface_number; /**< The interface to claim. */
    uint8_t bulk_out;         /**< Endpoint addresses. */
    uint8_t bulk_in;
    uint8_t interrupt_in; /**< 0 if there is none. */
    uint8_t classes;      /**< bVoltageSupport: a mask of ACR_CLASS_5V and its relatives in <acrkit/atr.h>. */
    uint32_t clock_khz;   /**< dwDefaultClock. */
    uint32_t max_rate;    /**< dwMaxDataRate, in bit/s. */
    uint32_t max_ifsd;    /**< dwMaxIFSD. */
    uint32_t features;    /**< dwFeatures. */
    uint32_t max_message; /**< dwMaxCCIDMessageLength. */
    uint32_t card_types;  /**< Bit n: the model's manual has the card type n of SELECT_CARD_TYPE. */
} acr_ccid_device;

/** Find the first CCID interface. @p descriptors is the device descriptor followed by the whole configuration
 *  descriptor, as from Android's `getRawDescriptors()` or Linux's usbfs.
 *  @return ACR_OK; ACR_ERR_FORMAT if they are malformed; ACR_ERR_UNSUPPORTED if this is no CCID reader, or one that
 *  exchanges single characters. With that last status the IDs and the model are still filled in. */
ACR_API acr_status acr_ccid_describe(const uint8_t *descriptors, size_t length, acr_ccid_device *device);

/** The way to a reader's endpoints. Each function gets `context` first, runs on the thread of the card call, and
 *  returns ACR_OK, ACR_ERR_TIMEOUT, ACR_ERR_NO_DEVICE once it is unplugged, or ACR_ERR_IO. No timeout is 0. */
typedef struct acr_ccid_transport {
    size_t size;
    void *context;
    const uint8_t *descriptors; /**< As for acr_ccid_describe(); needed only during acr_ccid_open(). */
    size_t descriptors_length;

    /** Send all the bytes to the bulk-OUT endpoint. */
    acr_status (*write)(void *context, const uint8_t *data, size_t length, uint32_t timeout_ms);
    /** One transfer from the bulk-IN endpoint. It may hold a part of a message, or nothing. */
    acr_status (*read)(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms);
    /** Optional: one transfer from the interrupt endpoint. Without it, insertion and removal are polled for. */
    acr_status (*read_interrupt)(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms);
    /** Optional: called once by acr_card_close(), and not by a failed open. */
    void (*close)(void *context);

    /** Split each wait into reads of this length, between which a cancel is noticed. Set it only if a read that
     *  times out loses nothing. Default: `timeout_ms` plus the card's waiting time, so that a cancel
     *  usually waits for the reader's next message. */
    uint32_t read_slice_ms;
} acr_ccid_transport;

/** Open the reader's first slot. The card is not powered, and need not be there; closing the handle powers it off.
 *  @return ACR_OK; as acr_ccid_describe(); ACR_ERR_NO_ANSWER; ACR_ERR_ARG; ACR_ERR_MEMORY; the transport's error. */
ACR_API acr_status acr_ccid_open(const acr_ccid_transport *transport, const acr_contact_options *options,
                                 acr_card **card);

/** Describe the reader behind a handle. @return ACR_OK; ACR_ERR_UNSUPPORTED unless acr_ccid_open() made it. */
ACR_API acr_status acr_ccid_get_device(const acr_card *card, acr_ccid_device *device);

ACR_END_DECLS

#endif
