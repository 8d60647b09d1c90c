/** @file The virtual USB readers: acr38, acr39, acr40t and acr32-usb. Library: acrkit-sim.
 *
 *  Open one with acr_sim_open(). Each call gives ACR_ERR_UNSUPPORTED for an audio-jack model, and may come from any
 *  thread. */
#ifndef ACRKIT_SIM_USB_H
#define ACRKIT_SIM_USB_H

#include <acrkit/ccid.h>
#include <acrkit/sim.h>

ACR_BEGIN_DECLS

/** Open the reader's slot, through the real CCID, T=0 and T=1 code. @return As acr_ccid_open(). */
ACR_API acr_status acr_sim_usb_connect(acr_sim *sim, const acr_contact_options *options, acr_card **card);

/** Press or release the button of an acr40t. @return ACR_OK; ACR_ERR_UNSUPPORTED for any other model. */
ACR_API acr_status acr_sim_usb_set_button(acr_sim *sim, bool pressed);

/** For a host of your own: the descriptors as acr_ccid_describe() takes them. 128 bytes suffice.
 *  @return ACR_OK; ACR_ERR_BUFFER. */
ACR_API acr_status acr_sim_usb_get_descriptors(acr_sim *sim, uint8_t *descriptors, size_t capacity, size_t *length);

/** For a host of your own: one whole message to the bulk-OUT endpoint. Its answer is ready when this returns.
 *  @return ACR_OK; ACR_ERR_TIMEOUT while several answers are unread; ACR_ERR_IO, where a reader would stall, for
 *  less than a header, and if the state file could not be written. */
ACR_API acr_status acr_sim_usb_write(acr_sim *sim, const uint8_t *data, size_t length);

/** For a host of your own: up to @p capacity bytes of the next message on the bulk-IN endpoint.
 *  @return ACR_OK; ACR_ERR_TIMEOUT, at once, if there is none. */
ACR_API acr_status acr_sim_usb_read(acr_sim *sim, uint8_t *data, size_t capacity, size_t *length);

/** For a host of your own: the interrupt endpoint's NotifySlotChange, of 2 bytes.
 *  @return ACR_OK; ACR_ERR_TIMEOUT, at once, if nothing has changed; ACR_ERR_BUFFER. */
ACR_API acr_status acr_sim_usb_read_interrupt(acr_sim *sim, uint8_t *data, size_t capacity, size_t *length);

ACR_END_DECLS

#endif
