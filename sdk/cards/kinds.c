/* The table of card kinds. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/cards/contact/sync.h"
#include "sdk/cards/contactless/tag.h"

typedef struct kind_row {
    acr_kind kind;
    char name[12];
    uint32_t size;
    uint8_t code_length;
    const acr_driver *driver;
} kind_row;

static const kind_row kinds[] = {
    {ACR_KIND_UNKNOWN, "unknown", 0, 0, NULL},
    {ACR_KIND_MCU, "mcu", 0, 0, NULL},
    {ACR_KIND_I2C, "i2c", 0, 0, NULL},
    {ACR_KIND_AT24C01, "at24c01", 128, 0, &acr_small_i2c_driver},
    {ACR_KIND_AT24C02, "at24c02", 256, 0, &acr_small_i2c_driver},
    {ACR_KIND_AT24C04, "at24c04", 512, 0, &acr_small_i2c_driver},
    {ACR_KIND_AT24C08, "at24c08", 1024, 0, &acr_small_i2c_driver},
    {ACR_KIND_AT24C16, "at24c16", 2048, 0, &acr_small_i2c_driver},
    {ACR_KIND_AT24C32, "at24c32", 4096, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT24C64, "at24c64", 8192, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT24C128, "at24c128", 16384, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT24C256, "at24c256", 32768, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT24C512, "at24c512", 65536, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT24C1024, "at24c1024", 131072, 0, &acr_large_i2c_driver},
    {ACR_KIND_AT88SC153, "at88sc153", 256, 3, &acr_at88sc153_driver},
    {ACR_KIND_AT88SC1608, "at88sc1608", 2176, 3, &acr_at88sc1608_driver},
    {ACR_KIND_AT88SC101, "at88sc101", 174, 2, &acr_at88sc10x_driver},
    {ACR_KIND_AT88SC102, "at88sc102", 180, 2, &acr_at88sc10x_driver},
    {ACR_KIND_AT88SC1003, "at88sc1003", 198, 2, &acr_at88sc10x_driver},
    {ACR_KIND_SLE4418, "sle4418", 1024, 0, &acr_sle4428_driver},
    {ACR_KIND_SLE4428, "sle4428", 1024, 2, &acr_sle4428_driver},
    {ACR_KIND_SLE5518, "sle5518", 1024, 0, &acr_sle4428_driver},
    {ACR_KIND_SLE5528, "sle5528", 1024, 2, &acr_sle4428_driver},
    {ACR_KIND_SLE4432, "sle4432", 256, 0, &acr_sle4442_driver},
    {ACR_KIND_SLE4442, "sle4442", 256, 3, &acr_sle4442_driver},
    {ACR_KIND_SLE5532, "sle5532", 256, 0, &acr_sle4442_driver},
    {ACR_KIND_SLE5542, "sle5542", 256, 3, &acr_sle4442_driver},
    {ACR_KIND_SLE4406, "sle4406", 16, 0, &acr_sle4436_driver},
    {ACR_KIND_SLE4436, "sle4436", 48, 0, &acr_sle4436_driver},
    {ACR_KIND_SLE5536, "sle5536", 48, 0, &acr_sle4436_driver},
    {ACR_KIND_SLE6636, "sle6636", 48, 0, &acr_sle4436_driver},
    {ACR_KIND_SLE4404, "sle4404", 52, 2, &acr_sle4404_driver},
    {ACR_KIND_CLASSIC_MINI, "classicmini", 320, 6, &acr_classic_driver},
    {ACR_KIND_CLASSIC_1K, "classic1k", 1024, 6, &acr_classic_driver},
    {ACR_KIND_CLASSIC_4K, "classic4k", 4096, 6, &acr_classic_driver},
    {ACR_KIND_ULTRALIGHT, "ultralight", 64, 0, &acr_ultralight_driver},
    {ACR_KIND_ULTRALIGHT_C, "ultralightc", 192, 0, &acr_ultralight_driver},
    {ACR_KIND_FELICA, "felica", 0, 0, &acr_felica_driver},
    {ACR_KIND_ISO14443, "iso14443", 0, 0, NULL},
};

/* Where the kind fixes no size: FeliCa numbers 65536 blocks of 16 bytes. */
enum { LARGEST_RANGE = 1 << 20 };

static const kind_row *find(acr_kind kind)
{
    for (size_t i = 0; i < ACR_COUNT(kinds); i++)
        if (kinds[i].kind == kind)
            return &kinds[i];
    return &kinds[0];
}

static bool is_spelling_of(const char *text, const char *name)
{
    for (; *text; text++) {
        int letter = *text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text;
        if (!strchr("-_ ", letter) && letter != *name++)
            return false;
    }
    return !*name;
}

acr_kind acr_kind_at(size_t index)
{
    return index < ACR_COUNT(kinds) - 1 ? kinds[index + 1].kind : ACR_KIND_UNKNOWN;
}

const char *acr_kind_name(acr_kind kind)
{
    return find(kind)->name;
}

acr_kind acr_kind_from_name(const char *name)
{
    for (size_t i = 0; name && i < ACR_COUNT(kinds); i++)
        if (is_spelling_of(name, kinds[i].name))
            return kinds[i].kind;
    return ACR_KIND_UNKNOWN;
}

acr_slot acr_kind_slot(acr_kind kind)
{
    return find(kind)->kind >= ACR_KIND_CLASSIC_MINI ? ACR_SLOT_CONTACTLESS : ACR_SLOT_CONTACT;
}

uint32_t acr_kind_size(acr_kind kind)
{
    return find(kind)->size;
}

size_t acr_kind_code_length(acr_kind kind)
{
    return find(kind)->code_length;
}

const acr_driver *acr_kind_driver(acr_kind kind)
{
    return find(kind)->driver;
}

acr_status acr_kind_check_range(acr_kind kind, uint32_t address, size_t length)
{
    const kind_row *row = find(kind);
    if (!row->driver)
        return row->kind == ACR_KIND_UNKNOWN ? ACR_ERR_ARG : ACR_ERR_UNSUPPORTED;
    uint32_t size = row->size ? row->size : LARGEST_RANGE;
    return address <= size && length <= size - address ? ACR_OK : ACR_ERR_RANGE;
}

acr_status acr_kind_get_area(acr_kind kind, uint32_t address, acr_area *area)
{
    acr_status status = area ? acr_kind_check_range(kind, address, 1) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *area = find(kind)->driver->area(kind, address);
    return status;
}

acr_area acr_area_find(const acr_area_row *rows, uint32_t address)
{
    uint32_t start = 0;
    while (address >= rows->end)
        start = rows++->end;
    return (acr_area){start, rows->end - start, rows->flags, rows->name};
}

acr_status acr_area_check_write(const acr_area *area, uint32_t allow)
{
    if (area->flags & ACR_AREA_READ_ONLY)
        return ACR_ERR_PROTECTED;
    return area->flags & ACR_AREA_IRREVERSIBLE && !(allow & ACR_ALLOW_IRREVERSIBLE) ? ACR_ERR_IRREVERSIBLE : ACR_OK;
}
