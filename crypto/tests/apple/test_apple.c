/* The CommonCrypto back end over a stand-in for CommonCrypto, against the mbedTLS back end.
 * With the argument "faulty" the stand-in gets CBC wrong, and the back end must refuse all work. */
#include <CommonCrypto/CommonCryptor.h>
#include <string.h>

#include "crypto/block_cipher.h"
#include "sdk/base/tests/testing.h"

/* The build gives the back end under test this name. */
acr_status acr_apple_block_crypt(acr_block_cipher cipher, acr_direction direction, const uint8_t *key, uint8_t *iv,
                                 const uint8_t *in, size_t length, uint8_t *out);

static bool faulty;

/* As strict as a library may be: exact key lengths, and no TDES key that is really single DES. */
CCCryptorStatus CCCrypt(CCOperation op, CCAlgorithm alg, CCOptions options, const void *key, size_t keyLength,
                        const void *iv, const void *dataIn, size_t dataInLength, void *dataOut, size_t dataOutAvailable,
                        size_t *dataOutMoved)
{
    static const struct {
        acr_block_cipher cipher;
        size_t key_length;
    } rows[] = {[kCCAlgorithmAES] = {.cipher = ACR_AES_128, .key_length = 16},
                [kCCAlgorithmDES] = {.cipher = ACR_DES, .key_length = 8},
                [kCCAlgorithm3DES] = {.cipher = ACR_TDES_3KEY, .key_length = 24}};
    const uint8_t *parts = key;
    if (keyLength != rows[alg].key_length || dataOutAvailable < dataInLength ||
        (alg == kCCAlgorithm3DES && (memcmp(parts, parts + 8, 8) == 0 || memcmp(parts + 8, parts + 16, 8) == 0)))
        return kCCParamError;
    uint8_t chain[ACR_AES_BLOCK] = {0};
    if (iv && !faulty)
        memcpy(chain, iv, acr_block_size(rows[alg].cipher));
    *dataOutMoved = dataInLength;
    acr_status status = acr_block_crypt(rows[alg].cipher, op == kCCEncrypt ? ACR_ENCRYPT : ACR_DECRYPT, key,
                                        options & kCCOptionECBMode ? NULL : chain, dataIn, dataInLength, dataOut);
    return status == ACR_OK ? kCCSuccess : kCCParamError;
}

TEST(both_back_ends_agree_in_place_and_on_the_next_iv)
{
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        struct {
            uint8_t key[24], iv[ACR_AES_BLOCK], text[64];
        } ours, theirs;
        for (size_t i = 0; i < sizeof ours; i++)
            ((uint8_t *)&ours)[i] = (uint8_t)acr_test_random(&seed, 256);
        size_t repeated = 8 * acr_test_random(&seed, 4);
        if (repeated < 16)
            memcpy(ours.key + repeated + 8, ours.key + repeated, 8);
        theirs = ours;
        acr_block_cipher cipher = (acr_block_cipher)acr_test_random(&seed, ACR_TDES_3KEY + 1);
        acr_direction direction = (acr_direction)acr_test_random(&seed, 2);
        bool chained = acr_test_random(&seed, 2);
        size_t length = acr_block_size(cipher) * acr_test_random(&seed, 5);
        assert_ok(acr_block_crypt(cipher, direction, ours.key, chained ? ours.iv : NULL, ours.text, length, ours.text));
        assert_ok(acr_apple_block_crypt(cipher, direction, theirs.key, chained ? theirs.iv : NULL, theirs.text, length,
                                        theirs.text));
        assert_memory_equal(&ours, &theirs, sizeof ours);
    }
}

TEST(a_library_that_fails_a_known_answer_is_never_used)
{
    const uint8_t key[16] = {1};
    uint8_t text[ACR_AES_BLOCK] = {2};
    assert_status(acr_apple_block_crypt(ACR_AES_128, ACR_ENCRYPT, key, NULL, text, sizeof text, text), ACR_ERR_CRYPTO);
    assert_hex(text, sizeof text, "00000000000000000000000000000000");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest sound[] = {cmocka_unit_test(both_back_ends_agree_in_place_and_on_the_next_iv)};
    const struct CMUnitTest unsound[] = {cmocka_unit_test(a_library_that_fails_a_known_answer_is_never_used)};
    faulty = argc > 1 && strcmp(argv[1], "faulty") == 0;
    return faulty ? cmocka_run_group_tests(unsound, NULL, NULL) : cmocka_run_group_tests(sound, NULL, NULL);
}
