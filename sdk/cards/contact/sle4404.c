#include <acrkit/sle4404.h>

#include "sdk/cards/contact/erase.h"

enum { TYPE = ACR_TYPE_SLE4404, USER_CODE = 0x08, USER_COUNTER = 0x0A, USER_MEMORY = 0x0E, MEMORY_CODE = 0x28 };
enum { USER_TRIES = 4, MEMORY_TRIES = 64 };

static const acr_code user_code = {
    .counter = {.type = TYPE, .ins = ACR_SYNC_READ, .p1p2 = USER_COUNTER, .length = 1, .bits = USER_TRIES},
    .p1p2 = USER_TRIES << 8 | USER_CODE,
    .length = ACR_SLE4404_USER_CODE_LENGTH};

/* The manuals place the scratch pad and the two codes. Each counter is taken to follow its code. */
static acr_area area(acr_kind kind, uint32_t address)
{
    static const acr_area_row map[] = {
        {ACR_SLE4404_SCRATCH_PAD, ACR_AREA_READ_ONLY, "manufacturer's code"},
        {0x04, 0, "scratch pad"},
        {USER_CODE, ACR_AREA_IRREVERSIBLE | ACR_AREA_CLEAR_ONLY, "issuer's data"},
        {USER_COUNTER, ACR_AREA_READ_ONLY | ACR_AREA_SECRET, "user code"},
        {0x0C, ACR_AREA_READ_ONLY, "user code's error counter"},
        {USER_MEMORY, ACR_AREA_IRREVERSIBLE | ACR_AREA_CLEAR_ONLY, "unknown use"},
        {MEMORY_CODE, ACR_AREA_CLEAR_ONLY, "user memory"},
        {0x2C, ACR_AREA_READ_ONLY | ACR_AREA_SECRET, "memory code"},
        {0x34, ACR_AREA_READ_ONLY, "memory code's counter"},
    };
    (void)kind;
    return acr_area_find(map, address);
}

static acr_status prepare(acr_job *job)
{
    return acr_erase_prepare(job, &user_code);
}

const acr_driver acr_sle4404_driver = {.card_type = TYPE,
                                       .unit = 2,
                                       .area = area,
                                       .prepare = prepare,
                                       .span = acr_erase_span,
                                       .read = acr_sync_read,
                                       .write = acr_erase_write};

acr_status acr_sle4404_read(acr_card *card, uint32_t address, uint8_t *out, size_t length)
{
    return acr_memory_read(card, ACR_KIND_SLE4404, address, out, length, NULL, NULL);
}

acr_status acr_sle4404_write(acr_card *card, uint32_t address, const uint8_t *data, size_t length, uint32_t allow)
{
    return acr_sync_write_range(card, ACR_KIND_SLE4404, TYPE, address, data, length, allow);
}

acr_status acr_sle4404_erase_scratch_pad(acr_card *card, uint32_t address)
{
    return acr_erase_word(card, ACR_KIND_SLE4404, address, 0);
}

acr_status acr_sle4404_read_tries(acr_card *card, int *tries_left)
{
    return acr_counter_read(card, &user_code.counter, tries_left);
}

acr_status acr_sle4404_present_code(acr_card *card, const uint8_t code[ACR_SLE4404_USER_CODE_LENGTH], uint32_t allow,
                                    int *tries_left)
{
    return acr_code_present(card, &user_code, code, allow, tries_left);
}

acr_status acr_sle4404_erase_memory_irreversibly(acr_card *card, const uint8_t code[ACR_SLE4404_MEMORY_CODE_LENGTH],
                                                 uint32_t allow, int *tries_left)
{
    static const acr_erase_key memory_code = {ACR_KIND_SLE4404, USER_MEMORY, MEMORY_CODE,
                                              ACR_SLE4404_MEMORY_CODE_LENGTH, MEMORY_TRIES};
    return acr_erase_zone(card, &memory_code, code, allow, tries_left);
}
