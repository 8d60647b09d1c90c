/* The block ciphers, from Apple's CommonCrypto. Only the Swift package uses this, so that it needs no mbedTLS. */
#include "crypto/block_cipher.h"

#ifdef ACR_COMMON_CRYPTO
#include <CommonCrypto/CommonCryptor.h>
#include <pthread.h>
#include <string.h>

#include "sdk/base/bytes.h"

enum { DES_KEY = 8, AES_KEY = 16, LONGEST_KEY = 3 * DES_KEY };

typedef struct apple_key {
    CCAlgorithm algorithm;
    size_t length;
    uint8_t bytes[LONGEST_KEY];
} apple_key;

/* DES ignores the lowest bit of each byte. */
static bool same_des_key(const uint8_t *a, const uint8_t *b)
{
    unsigned difference = 0;
    for (size_t i = 0; i < DES_KEY; i++)
        difference |= (unsigned)(a[i] ^ b[i]);
    return difference < 2;
}

/* CommonCrypto knows only the three-key form of TDES. Two equal keys in a row cancel out and leave single DES, as with
 * a card's factory key: that is asked for by name, because a library may refuse such a key for TDES. */
static void prepare(acr_block_cipher cipher, const uint8_t *key, apple_key *out)
{
    *out = (apple_key){.algorithm = kCCAlgorithmDES, .length = DES_KEY};
    if (cipher == ACR_AES_128)
        *out = (apple_key){.algorithm = kCCAlgorithmAES, .length = AES_KEY};
    if (cipher == ACR_AES_128 || cipher == ACR_DES) {
        memcpy(out->bytes, key, out->length);
        return;
    }
    const uint8_t *second = key + DES_KEY, *third = cipher == ACR_TDES_3KEY ? second + DES_KEY : key;
    bool first_two_cancel = same_des_key(key, second);
    memcpy(out->bytes, first_two_cancel ? third : key, DES_KEY);
    if (first_two_cancel || same_des_key(second, third))
        return;
    out->algorithm = kCCAlgorithm3DES;
    out->length = LONGEST_KEY;
    memcpy(out->bytes + DES_KEY, second, DES_KEY);
    memcpy(out->bytes + 2 * DES_KEY, third, DES_KEY);
}

static bool run(acr_block_cipher cipher, acr_direction direction, const uint8_t *key, uint8_t *iv, const uint8_t *in,
                size_t length, uint8_t *out)
{
    /* CCCrypt() does not hand the IV back. It is the last block of cipher text, which decrypting in place destroys. */
    size_t block = acr_block_size(cipher), last = length - block, made = 0;
    uint8_t last_in[ACR_AES_BLOCK];
    memcpy(last_in, in + last, block);
    apple_key prepared;
    prepare(cipher, key, &prepared);
    CCCryptorStatus status =
        CCCrypt(direction == ACR_ENCRYPT ? kCCEncrypt : kCCDecrypt, prepared.algorithm, iv ? 0 : kCCOptionECBMode,
                prepared.bytes, prepared.length, iv, in, length, out, length, &made);
    if (iv)
        memcpy(iv, direction == ACR_ENCRYPT ? out + last : last_in, block);
    acr_wipe(&prepared, sizeof prepared);
    acr_wipe(last_in, sizeof last_in);
    return status == kCCSuccess && made == length;
}

/* Sixteen bytes 00 01 02 ..., under the key 10 12 14 ...; the IV, if any, is that key's first block. From OpenSSL. */
static const struct known_answer {
    acr_block_cipher cipher;
    bool chained;
    uint8_t encrypted[ACR_AES_BLOCK];
} known_answers[] = {
    {.cipher = ACR_AES_128,
     .chained = false,
     .encrypted = {0x30, 0x48, 0xEA, 0x85, 0xAE, 0xC7, 0xA8, 0x2C, 0xC4, 0xD3, 0x1E, 0xA8, 0xCF, 0xE4, 0x96, 0x5C}},
    {.cipher = ACR_AES_128,
     .chained = true,
     .encrypted = {0x84, 0x4E, 0xC4, 0x0E, 0xEC, 0xE4, 0x85, 0xCE, 0xB2, 0x83, 0x6C, 0xC5, 0x7F, 0x62, 0xC9, 0x13}},
    {.cipher = ACR_DES,
     .chained = true,
     .encrypted = {0xCC, 0x97, 0x19, 0xBE, 0x73, 0xF8, 0x03, 0x1C, 0xA9, 0x24, 0xDA, 0x9C, 0xEB, 0x5E, 0xAF, 0xBC}},
    {.cipher = ACR_TDES_2KEY,
     .chained = false,
     .encrypted = {0x65, 0xD9, 0xA0, 0x6F, 0x8F, 0x99, 0x55, 0x61, 0x79, 0xEE, 0xE9, 0x00, 0xC3, 0xDF, 0xF9, 0x46}},
    {.cipher = ACR_TDES_3KEY,
     .chained = true,
     .encrypted = {0x5E, 0x6F, 0x49, 0x45, 0xFD, 0xB2, 0x2F, 0xE3, 0x11, 0xB3, 0x30, 0x16, 0xC0, 0xE2, 0xBE, 0xAD}},
};

static bool gives(const struct known_answer *known)
{
    uint8_t key[LONGEST_KEY], plain[ACR_AES_BLOCK], text[ACR_AES_BLOCK], iv[ACR_AES_BLOCK];
    for (size_t i = 0; i < sizeof key; i++)
        key[i] = (uint8_t)(0x10 + 2 * i);
    for (size_t i = 0; i < sizeof plain; i++)
        plain[i] = text[i] = (uint8_t)i;
    uint8_t *chain = known->chained ? iv : NULL;
    memcpy(iv, key, sizeof iv);
    if (!run(known->cipher, ACR_ENCRYPT, key, chain, text, sizeof text, text) ||
        memcmp(text, known->encrypted, sizeof text) != 0)
        return false;
    memcpy(iv, key, sizeof iv);
    return run(known->cipher, ACR_DECRYPT, key, chain, text, sizeof text, text) &&
           memcmp(text, plain, sizeof text) == 0;
}

static bool trusted;

/* This file has never run against the real CommonCrypto. A wrong cipher could inject a key that nobody knows, so it
 * must give known answers before its first use. */
static void check_known_answers(void)
{
    trusted = true;
    for (size_t i = 0; i < ACR_COUNT(known_answers); i++)
        trusted = trusted && gives(&known_answers[i]);
}

acr_status acr_block_crypt(acr_block_cipher cipher, acr_direction direction, const uint8_t *key, uint8_t *iv,
                           const uint8_t *in, size_t length, uint8_t *out)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (length % acr_block_size(cipher))
        return ACR_ERR_ARG;
    pthread_once(&once, check_known_answers);
    if (trusted && (!length || run(cipher, direction, key, iv, in, length, out)))
        return ACR_OK;
    acr_wipe(out, length);
    return ACR_ERR_CRYPTO;
}
#endif
