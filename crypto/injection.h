/* The payloads that carry keys and settings to a reader, under the key of an authenticated session. */
#ifndef ACR_CRYPTO_INJECTION_H
#define ACR_CRYPTO_INJECTION_H

#include "crypto/authentication.h"

enum { ACR_INJECTED_ID_SIZE = 10, ACR_TRACK_FLAGS = 4, ACR_MAX_INJECTION = 48 };

/* In the order in which a server injects them, each with the fields that it uses. Saved runs hold these numbers. */
typedef enum acr_injection_kind {
    ACR_INJECT_AES_KEY,       /* key */
    ACR_INJECT_CUSTOM_ID,     /* id */
    ACR_INJECT_DUKPT_KEY,     /* id, which is the KSN, and key */
    ACR_INJECT_TRACK_OPTIONS, /* flags, one bit for each of ACR_TRACK_FLAGS */
    ACR_INJECT_DUKPT_OPTION,  /* flags, 0 or 1 */
    ACR_INJECT_MASTER_KEY,    /* key */
    ACR_INJECTION_KINDS
} acr_injection_kind;

typedef struct acr_injection {
    acr_injection_kind kind;
    uint8_t key[ACR_KEY_SIZE];
    uint8_t id[ACR_INJECTED_ID_SIZE];
    uint8_t flags;
} acr_injection;

bool acr_injection_has_key(acr_injection_kind kind);
size_t acr_injection_size(acr_injection_kind kind);

/* Writes acr_injection_size() bytes. */
acr_status acr_injection_seal(const acr_auth *auth, const acr_injection *injection, uint8_t *payload);

/* Reads acr_injection_size() bytes. ACR_ERR_READER_VERIFICATION unless each check value, constant and padding byte is
 * right. */
acr_status acr_injection_open(const acr_auth *auth, acr_injection_kind kind, const uint8_t *payload,
                              acr_injection *injection);

/* Flags as the protocol writes them, one byte each: any but zero is on. */
void acr_flags_spread(unsigned flags, size_t count, uint8_t *bytes);
uint8_t acr_flags_gather(const uint8_t *bytes, size_t count);

#endif
