/* Card images and hex dumps. Whatever is accepted must print as rows that read back the same. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/cli/formats/card_image.h"

enum { LONGEST_REPRINT = 4096 };

static void check_reprint(const acr_image *image)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    acr_image_print_rows(image, stream);
    fclose(stream);
    acr_image again;
    if (acr_image_parse("rows", (const uint8_t *)text, length, false, &again, NULL) != ACR_OK ||
        again.start != image->start || again.length != image->length ||
        memcmp(again.bytes, image->bytes, image->length) != 0)
        abort();
    acr_image_free(&again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_image image;
    acr_detail detail;
    if (acr_image_parse("input", data, size, false, &image, &detail) == ACR_OK && image.length <= LONGEST_REPRINT)
        check_reprint(&image);
    acr_image_free(&image);
    return 0;
}
