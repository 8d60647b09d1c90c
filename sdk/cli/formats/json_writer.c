#include "sdk/cli/formats/json_writer.h"

#include "sdk/base/bytes.h"
#include "sdk/cards/contactless/classic_layout.h"
#include "sdk/cli/formats/mifare_image.h"

/* Writes the hex between quotes, and then `after`. */
static void print_hex(const uint8_t *bytes, size_t length, const char *after, FILE *stream)
{
    fputc('"', stream);
    for (size_t i = 0; i < length; i++)
        fprintf(stream, "%02X", bytes[i]);
    fprintf(stream, "\"%s", after);
}

static void print_extras(const acr_image *image, FILE *stream)
{
    acr_image_extras extras = acr_mifare_extras(image);
    fputs("    \"Version\": ", stream);
    print_hex(extras.version, sizeof extras.version, ",\n    \"TBO_0\": \"0000\",\n    \"TBO_1\": \"00\",\n", stream);
    fputs("    \"Signature\": ", stream);
    print_hex(extras.signature, sizeof extras.signature, "", stream);
    for (size_t i = 0; i < ACR_COUNT(extras.counters); i++) {
        fprintf(stream, ",\n    \"Counter%zu\": ", i);
        print_hex(extras.counters[i].value, sizeof extras.counters[i].value, ",\n", stream);
        fprintf(stream, "    \"Tearing%zu\": \"%02X\"", i, extras.counters[i].tearing);
    }
}

static void print_card(const acr_image *image, FILE *stream)
{
    acr_mifare_identity identity = acr_mifare_identify(image);
    fputs("  \"Card\": {\n    \"UID\": ", stream);
    print_hex(identity.uid, identity.uid_length, ",\n", stream);
    if (image->family == ACR_IMAGE_CLASSIC)
        fprintf(stream, "    \"ATQA\": \"%02X00\",\n    \"SAK\": \"%02X\"", identity.atqa, identity.sak);
    else
        print_extras(image, stream);
    fputs("\n  },\n", stream);
}

static void print_blocks(const acr_image *image, size_t length, FILE *stream)
{
    size_t unit = acr_mifare_unit(image);
    fputs("  \"blocks\": {\n", stream);
    for (size_t at = 0; at < length; at += unit) {
        fprintf(stream, "    \"%zu\": ", at / unit);
        print_hex(image->bytes + at, unit, at + unit < length ? ",\n" : "\n", stream);
    }
    fputs("  }", stream);
}

static void print_sector_keys(const acr_image *image, FILE *stream)
{
    fputs(",\n  \"SectorKeys\": {", stream);
    for (size_t sector = 0; acr_mifare_trailer_start(sector) < image->length; sector++) {
        const uint8_t *trailer = image->bytes + acr_mifare_trailer_start(sector);
        fprintf(stream, "%s\n    \"%zu\": {\n      \"KeyA\": ", sector ? "," : "", sector);
        print_hex(trailer, ACR_CLASSIC_KEY_SIZE, ",\n      \"KeyB\": ", stream);
        print_hex(trailer + ACR_CLASSIC_KEY_B_AT, ACR_CLASSIC_KEY_SIZE, ",\n      \"AccessConditions\": ", stream);
        print_hex(trailer + ACR_CLASSIC_ACCESS_AT, ACR_CLASSIC_KEY_B_AT - ACR_CLASSIC_ACCESS_AT, "\n    }", stream);
    }
    fputs("\n  }", stream);
}

void acr_json_print(const acr_image *image, FILE *stream)
{
    bool is_classic = image->family == ACR_IMAGE_CLASSIC;
    fprintf(stream, "{\n  \"Created\": \"acrkit\",\n  \"FileType\": \"%s\",\n", is_classic ? "mfcard" : "mfu");
    print_card(image, stream);
    print_blocks(image, is_classic ? image->length : acr_mifare_length_read(image), stream);
    if (is_classic)
        print_sector_keys(image, stream);
    fputs("\n}\n", stream);
}
