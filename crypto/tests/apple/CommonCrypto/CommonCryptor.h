/* A stand-in for the part of Apple's header that block_cipher_apple.c uses. .ci/checks/70-ios-frameworks.sh compares
 * its names and the order of CCCrypt's parameters with published bindings. The numbers are our own: Apple's header
 * supplies the real.
 */
#ifndef ACR_TEST_COMMON_CRYPTOR_H
#define ACR_TEST_COMMON_CRYPTOR_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t CCOperation, CCAlgorithm, CCOptions;
typedef int32_t CCCryptorStatus;

enum { kCCSuccess, kCCParamError };
enum { kCCEncrypt, kCCDecrypt };
enum { kCCAlgorithmAES, kCCAlgorithmDES, kCCAlgorithm3DES };
enum { kCCOptionECBMode = 2 };

CCCryptorStatus CCCrypt(CCOperation op, CCAlgorithm alg, CCOptions options, const void *key, size_t keyLength,
                        const void *iv, const void *dataIn, size_t dataInLength, void *dataOut, size_t dataOutAvailable,
                        size_t *dataOutMoved);

#endif
