/* Sealing bytes that a server stores outside its memory: AES-CBC, and then AES-CMAC over all that precedes it.
 *
 *     header, in the clear | 16 random bytes and the body, encrypted | MAC
 *
 * The key for each of the two is the CMAC of a label, under the server's key. */
#ifndef ACR_CRYPTO_SEAL_H
#define ACR_CRYPTO_SEAL_H

#include <acrkit/keys.h>

enum { ACR_SEAL_SALT = 16, ACR_SEAL_MAC = 16 };

/* Both work in place on `length` bytes, laid out as above. The body is a whole number of AES blocks.
 * Sealing fills in the random bytes and the MAC. After a failure, wipe the bytes. */
acr_status acr_seal(const uint8_t key[ACR_KEY_SIZE], uint8_t *bytes, size_t header_length, size_t length);

/* ACR_ERR_WRONG_KEY, with nothing decrypted, if the MAC does not match. */
acr_status acr_unseal(const uint8_t key[ACR_KEY_SIZE], uint8_t *bytes, size_t header_length, size_t length);

#endif
