/* Who sent a frame. */
#ifndef ACR_FRAMES_SENDER_H
#define ACR_FRAMES_SENDER_H

#include <acrkit/decoder.h>

/* Who sends a message of this type and length. `otherwise` if either side might, or neither. */
acr_sender acr_frame_expected_sender(const uint8_t *frame, size_t length, acr_sender otherwise);

/* Whose checksum order fits; `expected` if both do; ACR_SENDER_UNKNOWN if neither does. */
acr_sender acr_frame_sender(const uint8_t *frame, size_t length, acr_sender expected);

#endif
