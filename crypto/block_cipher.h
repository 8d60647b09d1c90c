/* The seam to the cipher library: one call, on which everything else in crypto/ is built.
 * block_cipher.c defines it over mbedTLS, or with ACR_COMMON_CRYPTO, block_cipher_apple.c over Apple's CommonCrypto. */
#ifndef ACR_CRYPTO_BLOCK_CIPHER_H
#define ACR_CRYPTO_BLOCK_CIPHER_H

#include <acrkit/base.h>

enum { ACR_AES_BLOCK = 16, ACR_DES_BLOCK = 8 };

typedef enum acr_direction { ACR_ENCRYPT, ACR_DECRYPT } acr_direction;

typedef enum acr_block_cipher {
    ACR_AES_128,   /* a key of 16 bytes */
    ACR_DES,       /* 8 bytes */
    ACR_TDES_2KEY, /* 16 bytes */
    ACR_TDES_3KEY  /* 24 bytes */
} acr_block_cipher;

static inline size_t acr_block_size(acr_block_cipher cipher)
{
    return cipher == ACR_AES_128 ? ACR_AES_BLOCK : ACR_DES_BLOCK;
}

/* Encrypts or decrypts whole blocks in CBC mode, or in ECB mode if `iv` is NULL. `iv` is left holding the last block
 * of cipher text, so that another call continues the chain. `out` may be `in`, and is zeros if the library fails.
 * ACR_ERR_ARG unless `length` is a whole number of blocks. */
acr_status acr_block_crypt(acr_block_cipher cipher, acr_direction direction, const uint8_t *key, uint8_t *iv,
                           const uint8_t *in, size_t length, uint8_t *out);

#endif
