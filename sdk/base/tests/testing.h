/* cmocka, and the helpers that every test uses. */
#ifndef ACR_TESTING_H
#define ACR_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <acrkit/base.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* Ends a test that needs what Windows lacks. */
#ifdef _WIN32
#define skip_on_windows(reason) (print_message("Skipped: %s\n", reason), skip())
#else
#define skip_on_windows(reason) (void)0
#endif

#define assert_status(call, expected) assert_string_equal(acr_status_name(call), acr_status_name(expected))
#define assert_ok(call) assert_status(call, ACR_OK)
#define assert_hex(bytes, length, hex) acr_test_assert_hex(bytes, length, hex, __FILE__, __LINE__)

typedef struct acr_test_bytes {
    uint8_t bytes[1024];
    size_t length;
} acr_test_bytes;

/* Parses pairs of hex digits, with or without spaces. */
acr_test_bytes acr_test_hex(const char *hex);
void acr_test_assert_hex(const uint8_t *bytes, size_t length, const char *hex, const char *file, int line);

/* A seeded generator: returns a number below `bound`. */
uint32_t acr_test_random(uint64_t *seed, uint32_t bound);

#endif
