#include "crypto/cmac.h"

#include <string.h>

#include "sdk/base/bytes.h"

/* Multiplies by two in the field of the block's size, with no branch on the secret. */
static void double_subkey(uint8_t *subkey, size_t block)
{
    unsigned polynomial = block == ACR_AES_BLOCK ? 0x87 : 0x1B, carry = subkey[0] >> 7;
    for (size_t i = 0; i + 1 < block; i++)
        subkey[i] = (uint8_t)(subkey[i] << 1 | subkey[i + 1] >> 7);
    subkey[block - 1] = (uint8_t)((unsigned)subkey[block - 1] << 1 ^ (polynomial & (0 - carry)));
}

/* Masks the message's last `length` bytes with the first subkey if they fill a block, else padded with the second. */
static acr_status make_last_block(acr_block_cipher cipher, const uint8_t *key, const uint8_t *tail, size_t length,
                                  uint8_t *last)
{
    size_t block = acr_block_size(cipher);
    memset(last, 0, block);
    acr_status status = acr_block_crypt(cipher, ACR_ENCRYPT, key, NULL, last, block, last);
    double_subkey(last, block);
    if (length < block) {
        double_subkey(last, block);
        last[length] ^= 0x80;
    }
    acr_xor(last, tail, length);
    return status;
}

acr_status acr_cmac_chain(acr_block_cipher cipher, const uint8_t *key, const uint8_t *data, size_t length, uint8_t *mac)
{
    size_t block = acr_block_size(cipher), head = length ? (length - 1) / block * block : 0;
    uint8_t last[ACR_AES_BLOCK], unused[16 * ACR_AES_BLOCK]; /* only the chain that is left in `mac` counts */
    acr_status status = make_last_block(cipher, key, length ? data + head : NULL, length - head, last);
    for (size_t at = 0; status == ACR_OK && at < head; at += sizeof unused)
        status =
            acr_block_crypt(cipher, ACR_ENCRYPT, key, mac, data + at, acr_min_size(head - at, sizeof unused), unused);
    if (status == ACR_OK)
        status = acr_block_crypt(cipher, ACR_ENCRYPT, key, mac, last, block, unused);
    if (status != ACR_OK)
        acr_wipe(mac, block);
    acr_wipe(last, sizeof last);
    acr_wipe(unused, sizeof unused);
    return status;
}

acr_status acr_aes_cmac(const uint8_t key[ACR_KEY_SIZE], const uint8_t *data, size_t length, uint8_t mac[ACR_AES_BLOCK])
{
    memset(mac, 0, ACR_AES_BLOCK);
    return acr_cmac_chain(ACR_AES_128, key, data, length, mac);
}
