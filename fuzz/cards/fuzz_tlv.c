/* A card's response as BER-TLV: the cursor, the search, and the program's tree in both forms. */
#include <acrkit/tlv.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "sdk/cli/explain/card_numbers.h"
#include "sdk/cli/explain/tlv_tree.h"
#include "sdk/support/hex.h"

static void check_cursor(const uint8_t *data, size_t size)
{
    acr_tlv_cursor cursor = acr_tlv_begin(data, size);
    acr_tlv object = {0}, found;
    while (acr_tlv_next(&cursor, &object))
        if (object.value + object.length != cursor.at || cursor.at + cursor.left != data + size)
            abort();
    if (object.tag && (!acr_tlv_find(data, size, object.tag, &found) || found.value > object.value))
        abort();
}

static void show(const uint8_t *data, size_t size, const char *hex, bool json)
{
    static FILE *nowhere;
    if (!nowhere)
        nowhere = fopen("/dev/null", "w");
    acr_out out = {.stream = nowhere, .json = json, .batched = true};
    acr_out_begin(&out, ACR_OUT_BLOCK);
    acr_cli_show_tlv(&out, data, size, hex);
    acr_out_end(&out);
    if (out.depth)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *hex = malloc(2 * size + 1);
    if (!hex)
        return 0;
    check_cursor(data, size);
    acr_hex_format(data, size, hex);
    acr_cli_mask_tlv(data, size, hex);
    show(data, size, hex, false);
    show(data, size, hex, true);
    free(hex);
    return 0;
}
