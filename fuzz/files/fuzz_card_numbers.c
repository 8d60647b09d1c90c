/* A card's response, searched for card numbers. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/cli/explain/card_numbers.h"
#include "sdk/support/hex.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *hex = malloc(2 * size + 1);
    if (!hex)
        return 0;
    acr_hex_format(data, size, hex);
    if (acr_cli_mask_card_numbers(data, size, hex) != (strchr(hex, '*') != NULL) || strlen(hex) != 2 * size)
        abort();
    free(hex);
    return 0;
}
