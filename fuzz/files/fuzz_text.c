/* Text files in any encoding, and the hex in them. */
#include "fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/support/hex.h"
#include "sdk/support/text.h"

enum { CAPACITY = 32 };

/* What parses must read the same once it has been written out again. */
static void try_line(const char *line)
{
    uint8_t bytes[CAPACITY], again[CAPACITY];
    size_t length, length_again;
    acr_detail detail;
    if (acr_hex_parse(line, bytes, sizeof bytes, &length, &detail) != ACR_OK)
        return;
    char digits[2 * CAPACITY + 1];
    acr_hex_format(bytes, length, digits);
    if (acr_hex_parse(digits, again, sizeof again, &length_again, NULL) != ACR_OK || length_again != length ||
        memcmp(bytes, again, length) != 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_text text;
    acr_detail detail;
    if (acr_text_decode("input", data, size, &text, &detail) != ACR_OK)
        return 0;
    for (const char *line; (line = acr_text_next(&text));)
        try_line(line);
    acr_text_free(&text);

    uint8_t bytes[CAPACITY];
    size_t length;
    if (acr_text_decode("input", data, size, &text, &detail) == ACR_OK)
        acr_text_hex(&text, bytes, sizeof bytes, &length, &detail);
    acr_text_free(&text);
    return 0;
}
