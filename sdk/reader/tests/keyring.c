#include "sdk/reader/tests/keyring.h"

#include <string.h>

const uint8_t acr_test_zero_key[ACR_KEY_SIZE] = {0};
const uint8_t acr_test_master_key[ACR_KEY_SIZE] = {0x0F, 0x1E, 0x2D, 0x3C, 0x4B, 0x5A, 0x69, 0x78,
                                                   0x87, 0x96, 0xA5, 0xB4, 0xC3, 0xD2, 0xE1, 0xF0};
const uint8_t acr_test_aes_key[ACR_KEY_SIZE] = {0x00, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77,
                                                0x88, 0x99, 0xAA, 0xBB, 0xCC, 0xDD, 0xEE, 0xFF};
const uint8_t acr_test_bdk[ACR_KEY_SIZE] = {0x01, 0x23, 0x45, 0x67, 0x89, 0xAB, 0xCD, 0xEF,
                                            0xFE, 0xDC, 0xBA, 0x98, 0x76, 0x54, 0x32, 0x10};
const uint8_t acr_test_ipek[ACR_KEY_SIZE] = {0x6A, 0xC2, 0x92, 0xFA, 0xA1, 0x31, 0x5B, 0x4D,
                                             0x85, 0x8A, 0xB3, 0xA3, 0xD7, 0xD5, 0x93, 0x3A};
const uint8_t acr_test_ksn[ACR_KSN_SIZE] = {0xFF, 0xFF, 0x98, 0x76, 0x54, 0x32, 0x10, 0xE0, 0x00, 0x00};

acr_provision_options acr_test_all_steps(void)
{
    return (acr_provision_options){.size = sizeof(acr_provision_options),
                                   .name_any_key = true,
                                   .master_key = acr_test_zero_key,
                                   .new_master_key = acr_test_master_key,
                                   .aes_key = acr_test_aes_key,
                                   .custom_id = (const uint8_t *)"TILL 00042",
                                   .bdk = acr_test_bdk,
                                   .ksn = acr_test_ksn,
                                   .dukpt = ACR_SWITCH_ON,
                                   .track_options = ACR_TRACK1_ENCRYPTED | ACR_TRACK2_ENCRYPTED};
}

acr_message acr_test_message_of(const char *frame)
{
    acr_test_bytes bytes = acr_test_hex(frame);
    acr_message message = {.length = bytes.length - ACR_FRAME_OVERHEAD};
    memcpy(message.bytes, bytes.bytes + ACR_FRAME_HEADER, message.length);
    return message;
}

acr_test_bytes acr_test_frame_of(const acr_message *message)
{
    acr_test_bytes frame;
    frame.length = acr_frame_wrap(ACR_SENDER_READER, message->bytes, message->length, frame.bytes);
    return frame;
}
