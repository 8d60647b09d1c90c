/* The block ciphers, from mbedTLS. No other file calls that library. */
#include "crypto/block_cipher.h"

#ifndef ACR_COMMON_CRYPTO
#include <pthread.h>
#include <string.h>

#include <mbedtls/aes.h>
#include <mbedtls/des.h>

#if !defined(MBEDTLS_AES_C) || !defined(MBEDTLS_DES_C) || !defined(MBEDTLS_CIPHER_MODE_CBC)
#error "acrkit needs an mbedTLS built with MBEDTLS_AES_C, MBEDTLS_DES_C and MBEDTLS_CIPHER_MODE_CBC"
#endif

/* mbedTLS does not promise to work in place, so each block is copied to `block` before it is handed over. */
typedef struct job {
    bool encrypt;
    const uint8_t *key;
    uint8_t *iv;
    const uint8_t *in;
    size_t length;
    uint8_t *out;
    uint8_t block[ACR_AES_BLOCK];
} job;

/* mbedTLS fills its AES tables at the first key that it sees, and takes no lock to do so. */
static void fill_aes_tables(void)
{
    static const uint8_t any_key[ACR_AES_BLOCK];
    mbedtls_aes_context aes;
    mbedtls_aes_init(&aes);
    int error = mbedtls_aes_setkey_enc(&aes, any_key, 128);
    (void)error; /* the real key will meet it too */
    mbedtls_aes_free(&aes);
}

static int run_aes(job *j)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_aes_tables);
    int mode = j->encrypt ? MBEDTLS_AES_ENCRYPT : MBEDTLS_AES_DECRYPT;
    mbedtls_aes_context aes;
    mbedtls_aes_init(&aes);
    int error = (j->encrypt ? mbedtls_aes_setkey_enc : mbedtls_aes_setkey_dec)(&aes, j->key, 128);
    for (size_t at = 0; !error && at < j->length; at += ACR_AES_BLOCK) {
        memcpy(j->block, j->in + at, ACR_AES_BLOCK);
        error = j->iv ? mbedtls_aes_crypt_cbc(&aes, mode, ACR_AES_BLOCK, j->iv, j->block, j->out + at)
                      : mbedtls_aes_crypt_ecb(&aes, mode, j->block, j->out + at);
    }
    mbedtls_aes_free(&aes);
    return error;
}

static int run_des(job *j)
{
    int mode = j->encrypt ? MBEDTLS_DES_ENCRYPT : MBEDTLS_DES_DECRYPT;
    mbedtls_des_context des;
    mbedtls_des_init(&des);
    int error = (j->encrypt ? mbedtls_des_setkey_enc : mbedtls_des_setkey_dec)(&des, j->key);
    for (size_t at = 0; !error && at < j->length; at += ACR_DES_BLOCK) {
        memcpy(j->block, j->in + at, ACR_DES_BLOCK);
        error = j->iv ? mbedtls_des_crypt_cbc(&des, mode, ACR_DES_BLOCK, j->iv, j->block, j->out + at)
                      : mbedtls_des_crypt_ecb(&des, j->block, j->out + at);
    }
    mbedtls_des_free(&des);
    return error;
}

static int set_tdes_key(mbedtls_des3_context *des, const job *j, bool three_keys)
{
    if (three_keys)
        return j->encrypt ? mbedtls_des3_set3key_enc(des, j->key) : mbedtls_des3_set3key_dec(des, j->key);
    return j->encrypt ? mbedtls_des3_set2key_enc(des, j->key) : mbedtls_des3_set2key_dec(des, j->key);
}

static int run_tdes(job *j, bool three_keys)
{
    int mode = j->encrypt ? MBEDTLS_DES_ENCRYPT : MBEDTLS_DES_DECRYPT;
    mbedtls_des3_context des;
    mbedtls_des3_init(&des);
    int error = set_tdes_key(&des, j, three_keys);
    for (size_t at = 0; !error && at < j->length; at += ACR_DES_BLOCK) {
        memcpy(j->block, j->in + at, ACR_DES_BLOCK);
        error = j->iv ? mbedtls_des3_crypt_cbc(&des, mode, ACR_DES_BLOCK, j->iv, j->block, j->out + at)
                      : mbedtls_des3_crypt_ecb(&des, j->block, j->out + at);
    }
    mbedtls_des3_free(&des);
    return error;
}

acr_status acr_block_crypt(acr_block_cipher cipher, acr_direction direction, const uint8_t *key, uint8_t *iv,
                           const uint8_t *in, size_t length, uint8_t *out)
{
    if (length % acr_block_size(cipher))
        return ACR_ERR_ARG;
    job j = {.encrypt = direction == ACR_ENCRYPT, .key = key, .in = in, .length = length, .out = out};
    j.iv = iv;
    int error;
    if (cipher == ACR_AES_128)
        error = run_aes(&j);
    else if (cipher == ACR_DES)
        error = run_des(&j);
    else
        error = run_tdes(&j, cipher == ACR_TDES_3KEY);
    acr_wipe(j.block, sizeof j.block);
    if (!error)
        return ACR_OK;
    acr_wipe(out, length);
    return ACR_ERR_CRYPTO;
}
#endif
