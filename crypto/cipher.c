#include "crypto/cipher.h"

#include <string.h>

static acr_status cbc_from_zeros(acr_block_cipher cipher, acr_direction direction, const uint8_t *key,
                                 const uint8_t *in, size_t length, uint8_t *out)
{
    uint8_t iv[ACR_AES_BLOCK] = {0};
    acr_status status = acr_block_crypt(cipher, direction, key, iv, in, length, out);
    acr_wipe(iv, sizeof iv); /* it holds the last block of cipher text, which may be a derived key */
    return status;
}

acr_status acr_aes_cbc(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                       uint8_t *out)
{
    return cbc_from_zeros(ACR_AES_128, direction, key, in, length, out);
}

acr_status acr_tdes_cbc(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                        uint8_t *out)
{
    return cbc_from_zeros(ACR_TDES_2KEY, direction, key, in, length, out);
}

acr_status acr_tdes_ecb(acr_direction direction, const uint8_t key[ACR_KEY_SIZE], const uint8_t *in, size_t length,
                        uint8_t *out)
{
    return acr_block_crypt(ACR_TDES_2KEY, direction, key, NULL, in, length, out);
}

acr_status acr_des_encrypt(const uint8_t key[ACR_DES_BLOCK], uint8_t block[ACR_DES_BLOCK])
{
    return acr_block_crypt(ACR_DES, ACR_ENCRYPT, key, NULL, block, ACR_DES_BLOCK, block);
}

acr_status acr_retail_mac(const uint8_t key[ACR_KEY_SIZE], const uint8_t *data, size_t length,
                          uint8_t mac[ACR_DES_BLOCK])
{
    memset(mac, 0, ACR_DES_BLOCK);
    for (size_t i = 0; i < length; i++) {
        acr_status status = i && i % ACR_DES_BLOCK == 0 ? acr_des_encrypt(key, mac) : ACR_OK;
        if (status != ACR_OK)
            return status;
        mac[i % ACR_DES_BLOCK] ^= data[i];
    }
    return acr_tdes_ecb(ACR_ENCRYPT, key, mac, ACR_DES_BLOCK, mac);
}

acr_status acr_key_check_value(acr_cipher cipher, const uint8_t key[ACR_KEY_SIZE], uint8_t kcv[ACR_KCV_SIZE])
{
    if (!key || !kcv || (cipher != ACR_CIPHER_AES && cipher != ACR_CIPHER_TDES))
        return ACR_ERR_ARG;
    uint8_t block[ACR_AES_BLOCK] = {0};
    acr_status status = cipher == ACR_CIPHER_AES ? acr_aes_cbc(ACR_ENCRYPT, key, block, ACR_AES_BLOCK, block)
                                                 : acr_tdes_ecb(ACR_ENCRYPT, key, block, ACR_DES_BLOCK, block);
    memcpy(kcv, block, ACR_KCV_SIZE);
    acr_wipe(block, sizeof block);
    return status;
}

void acr_xor(uint8_t *bytes, const uint8_t *with, size_t length)
{
    for (size_t i = 0; i < length; i++)
        bytes[i] ^= with[i];
}

/* mbedTLS has this only in some of the versions that we build against. */
bool acr_secrets_equal(const uint8_t *a, const uint8_t *b, size_t length)
{
    volatile uint8_t difference = 0;
    for (size_t i = 0; i < length; i++)
        difference = (uint8_t)(difference | (a[i] ^ b[i]));
    return difference == 0;
}
