#include "crypto/seal.h"

#include <string.h>

#include "crypto/cipher.h"
#include "crypto/cmac.h"
#include "crypto/random.h"

static acr_status derive(const uint8_t *key, const char *label, uint8_t derived[ACR_KEY_SIZE])
{
    return acr_aes_cmac(key, (const uint8_t *)label, strlen(label), derived);
}

/* The random first block does the work of an IV. */
static acr_status crypt_body(acr_direction direction, const uint8_t *key, uint8_t *salt, size_t length)
{
    uint8_t cipher_key[ACR_KEY_SIZE];
    acr_status status = derive(key, "acrkit seal cipher", cipher_key);
    if (status == ACR_OK)
        status = acr_aes_cbc(direction, cipher_key, salt, length, salt);
    acr_wipe(cipher_key, sizeof cipher_key);
    return status;
}

static acr_status make_mac(const uint8_t *key, const uint8_t *bytes, size_t length, uint8_t mac[ACR_SEAL_MAC])
{
    uint8_t mac_key[ACR_KEY_SIZE];
    acr_status status = derive(key, "acrkit seal mac", mac_key);
    if (status == ACR_OK)
        status = acr_aes_cmac(mac_key, bytes, length, mac);
    acr_wipe(mac_key, sizeof mac_key);
    return status;
}

acr_status acr_seal(const uint8_t key[ACR_KEY_SIZE], uint8_t *bytes, size_t header_length, size_t length)
{
    size_t mac_at = length - ACR_SEAL_MAC;
    acr_status status = acr_system_random(NULL, bytes + header_length, ACR_SEAL_SALT);
    if (status == ACR_OK)
        status = crypt_body(ACR_ENCRYPT, key, bytes + header_length, mac_at - header_length);
    return status == ACR_OK ? make_mac(key, bytes, mac_at, bytes + mac_at) : status;
}

acr_status acr_unseal(const uint8_t key[ACR_KEY_SIZE], uint8_t *bytes, size_t header_length, size_t length)
{
    size_t mac_at = length - ACR_SEAL_MAC;
    uint8_t mac[ACR_SEAL_MAC];
    acr_status status = make_mac(key, bytes, mac_at, mac);
    if (status == ACR_OK && !acr_secrets_equal(mac, bytes + mac_at, sizeof mac))
        status = ACR_ERR_WRONG_KEY;
    acr_wipe(mac, sizeof mac); /* it would make altered bytes pass */
    return status == ACR_OK ? crypt_body(ACR_DECRYPT, key, bytes + header_length, mac_at - header_length) : status;
}
