/* The ciphers and the MAC as the reader's protocol uses them, built on block_cipher.h.
 * Every IV is zeros. `out` may be `in`, and is zeros after a failure. */
#ifndef ACR_CRYPTO_CIPHER_H
#define ACR_CRYPTO_CIPHER_H

#include <acrkit/keys.h>

#include "crypto/block_cipher.h"

/* ACR_ERR_ARG unless `length` is a whole number of blocks. */
acr_status acr_aes_cbc(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                       uint8_t *out);
acr_status acr_tdes_cbc(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                        uint8_t *out);
acr_status acr_tdes_ecb(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                        uint8_t *out);

/* Encrypts one block in place with single DES. */
acr_status acr_des_encrypt(const uint8_t key[ACR_DES_BLOCK], uint8_t block[ACR_DES_BLOCK]);

/* ANSI X9.19, which is ISO 9797-1 algorithm 3, padded with zeros. */
acr_status acr_retail_mac(const uint8_t key[ACR_KEY_SIZE], const uint8_t *data, size_t length,
                          uint8_t mac[ACR_DES_BLOCK]);

void acr_xor(uint8_t *bytes, const uint8_t *with, size_t length);

/* Takes the same time wherever the two differ. */
bool acr_secrets_equal(const uint8_t *a, const uint8_t *b, size_t length);

#endif
