#include "sdk/cards/kind_info.h"

/* Where the kind fixes no size: FeliCa numbers 65536 blocks of 16 bytes. */
enum { LARGEST_RANGE = 1 << 20 };

const acr_kind_info *acr_info_find(const acr_kind_info *table, acr_kind kind)
{
    for (; table->kind != ACR_KIND_UNKNOWN; table++)
        if (table->kind == kind)
            return table;
    return NULL;
}

static uint32_t size_of(const acr_kind_info *info)
{
    return info->size ? info->size : LARGEST_RANGE;
}

acr_status acr_info_check_range(const acr_kind_info *info, uint32_t address, size_t length)
{
    if (!info || info->kind == ACR_KIND_UNKNOWN)
        return ACR_ERR_ARG;
    if (!info->driver)
        return ACR_ERR_UNSUPPORTED;
    return address <= size_of(info) && length <= size_of(info) - address ? ACR_OK : ACR_ERR_RANGE;
}

acr_area acr_info_area(const acr_kind_info *info, uint32_t address)
{
    if (!info->map)
        return info->driver->area(info, address);
    const acr_area_row *row = info->map;
    uint32_t start = 0;
    while (address >= row->end)
        start = row++->end;
    uint32_t end = row->end < size_of(info) ? row->end : size_of(info);
    return (acr_area){.start = start, .length = end - start, .flags = row->flags, .name = row->name};
}

acr_status acr_area_check_write(const acr_area *area, uint32_t allow)
{
    if (area->flags & ACR_AREA_READ_ONLY)
        return ACR_ERR_PROTECTED;
    return area->flags & ACR_AREA_IRREVERSIBLE && !(allow & ACR_ALLOW_IRREVERSIBLE) ? ACR_ERR_IRREVERSIBLE : ACR_OK;
}
