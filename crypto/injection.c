#include "crypto/injection.h"

#include <string.h>

#include "crypto/cipher.h"
#include "sdk/base/bytes.h"

enum { KEY_PART = 2 * ACR_KEY_SIZE, FLAG_ON = 0x5A };

static const uint8_t dukpt_on_word[] = {0x00, 0x31, 0x24, 0x10, 0xF4, 0x59, 0xA6, 0x7E};
static const uint8_t track_options_word[] = {0xF4, 0x86, 0x3B, 0x87};

/* A payload is a block of settings, or a key with its check value, or both; each part is encrypted by itself. */
static size_t settings_part(acr_injection_kind kind)
{
    return kind == ACR_INJECT_AES_KEY || kind == ACR_INJECT_MASTER_KEY ? 0 : ACR_AES_BLOCK;
}

bool acr_injection_has_key(acr_injection_kind kind)
{
    return kind == ACR_INJECT_AES_KEY || kind == ACR_INJECT_MASTER_KEY || kind == ACR_INJECT_DUKPT_KEY;
}

static size_t key_part(acr_injection_kind kind)
{
    return acr_injection_has_key(kind) ? KEY_PART : 0;
}

size_t acr_injection_size(acr_injection_kind kind)
{
    return settings_part(kind) + key_part(kind);
}

void acr_flags_spread(unsigned flags, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = flags >> i & 1 ? FLAG_ON : 0;
}

uint8_t acr_flags_gather(const uint8_t *bytes, size_t count)
{
    unsigned flags = 0;
    while (count--)
        flags = flags << 1 | (bytes[count] != 0);
    return (uint8_t)flags;
}

static void write_settings(const acr_injection *injection, uint8_t block[ACR_AES_BLOCK])
{
    if (injection->kind == ACR_INJECT_TRACK_OPTIONS) {
        acr_flags_spread(injection->flags, ACR_TRACK_FLAGS, block);
        memcpy(block + ACR_TRACK_FLAGS, track_options_word, sizeof track_options_word);
    } else if (injection->kind == ACR_INJECT_DUKPT_OPTION) {
        for (size_t i = 0; i < sizeof dukpt_on_word; i++)
            block[i] = dukpt_on_word[injection->flags ? i : sizeof dukpt_on_word - 1 - i];
    } else {
        memcpy(block, injection->id, ACR_INJECTED_ID_SIZE);
        acr_store_be(block + ACR_INJECTED_ID_SIZE, 2, acr_crc16(block, ACR_INJECTED_ID_SIZE));
    }
}

static void read_settings(const uint8_t block[ACR_AES_BLOCK], acr_injection *injection)
{
    if (injection->kind == ACR_INJECT_TRACK_OPTIONS)
        injection->flags = acr_flags_gather(block, ACR_TRACK_FLAGS);
    else if (injection->kind == ACR_INJECT_DUKPT_OPTION)
        injection->flags = block[0] == dukpt_on_word[0];
    else
        memcpy(injection->id, block, ACR_INJECTED_ID_SIZE);
}

static acr_status crypt_parts(acr_direction direction, const acr_auth *auth, acr_injection_kind kind, uint8_t *payload)
{
    uint8_t session_key[ACR_KEY_SIZE];
    acr_auth_session_key(auth, session_key);
    size_t split = settings_part(kind);
    acr_status status = split ? acr_aes_cbc(direction, session_key, payload, split, payload) : ACR_OK;
    if (status == ACR_OK && key_part(kind))
        status = acr_aes_cbc(direction, session_key, payload + split, KEY_PART, payload + split);
    acr_wipe(session_key, sizeof session_key);
    return status;
}

acr_status acr_injection_seal(const acr_auth *auth, const acr_injection *injection, uint8_t *payload)
{
    acr_injection_kind kind = injection->kind;
    acr_status status = ACR_OK;
    memset(payload, 0, acr_injection_size(kind));
    if (settings_part(kind))
        write_settings(injection, payload);
    if (key_part(kind)) {
        uint8_t *key = payload + settings_part(kind), *check = key + ACR_KEY_SIZE;
        memcpy(key, injection->key, ACR_KEY_SIZE);
        status = acr_aes_cbc(ACR_ENCRYPT, key, check, ACR_AES_BLOCK, check);
    }
    if (status == ACR_OK)
        status = crypt_parts(ACR_ENCRYPT, auth, kind, payload);
    if (status != ACR_OK)
        acr_wipe(payload, acr_injection_size(kind));
    return status;
}

/* Sealing what was read must give the same payload again, which checks every byte of it. */
acr_status acr_injection_open(const acr_auth *auth, acr_injection_kind kind, const uint8_t *payload,
                              acr_injection *injection)
{
    uint8_t copy[ACR_MAX_INJECTION];
    memcpy(copy, payload, acr_injection_size(kind));
    *injection = (acr_injection){.kind = kind};
    acr_status status = crypt_parts(ACR_DECRYPT, auth, kind, copy);
    if (settings_part(kind))
        read_settings(copy, injection);
    if (key_part(kind))
        memcpy(injection->key, copy + settings_part(kind), ACR_KEY_SIZE);
    if (status == ACR_OK)
        status = acr_injection_seal(auth, injection, copy);
    if (status == ACR_OK && !acr_secrets_equal(copy, payload, acr_injection_size(kind)))
        status = ACR_ERR_READER_VERIFICATION;
    if (status != ACR_OK)
        acr_wipe(injection, sizeof *injection);
    acr_wipe(copy, sizeof copy);
    return status;
}
