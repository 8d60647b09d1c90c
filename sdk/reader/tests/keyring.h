/* The keys of the test vectors, and their frames as messages. */
#ifndef ACR_TEST_KEYRING_H
#define ACR_TEST_KEYRING_H

#include "sdk/base/tests/vectors.h"

#include <acrkit/provision.h>

#include "sdk/frames/frame.h"

extern const uint8_t acr_test_zero_key[ACR_KEY_SIZE], acr_test_master_key[ACR_KEY_SIZE], acr_test_aes_key[ACR_KEY_SIZE],
    acr_test_bdk[ACR_KEY_SIZE], acr_test_ipek[ACR_KEY_SIZE], acr_test_ksn[ACR_KSN_SIZE];

/* A run that changes everything in a new reader. */
acr_provision_options acr_test_all_steps(void);

/* The type and payload of a frame given in hex. */
acr_message acr_test_message_of(const char *frame);

/* The frame in which a reader sends a message. */
acr_test_bytes acr_test_frame_of(const acr_message *message);

#endif
