#include "sdk/cards/contact/erase.h"

#include "sdk/base/bytes.h"
#include "sdk/cards/job.h"
#include "sdk/cards/kind_info.h"

enum { ERASE = 0xD2, WORD = 2 };

acr_status acr_erase_send(acr_card *card, uint8_t type, uint32_t address)
{
    static const acr_command erase = {.cla = ACR_SYNC_CLASS, .ins = ERASE, .effect = ACR_CHANGES, .repeatable = true};
    acr_status status = acr_sync_begin(card, type);
    return status == ACR_OK ? acr_card_end(card, acr_card_fetch(card, &erase, (uint16_t)address, NULL, 0)) : status;
}

/* ACR_ERR_READ_BACK unless these bytes, 255 at most, all read as FF. */
static acr_status check_erased(acr_card *card, const acr_kind_info *info, uint32_t address, size_t length)
{
    uint8_t found[ACR_SYNC_MAX_LENGTH];
    acr_status status = acr_job_read(&(acr_job){.card = card, .info = info}, address, found, length);
    for (size_t i = 0; status == ACR_OK && i < length; i++)
        if (found[i] != 0xFF)
            status = ACR_ERR_READ_BACK;
    acr_wipe(found, sizeof found);
    return status;
}

acr_status acr_erase_word(acr_card *card, const acr_kind_info *info, uint32_t address, uint32_t allow)
{
    acr_status status = address % WORD ? ACR_ERR_ARG : acr_info_check_range(info, address, 1);
    if (status != ACR_OK)
        return status;
    acr_area area = acr_info_area(info, address);
    status = area.flags & ACR_AREA_CLEAR_ONLY ? ACR_ERR_RANGE : acr_area_check_write(&area, allow);
    if (status == ACR_OK)
        status = acr_card_begin(card);
    if (status != ACR_OK)
        return status;
    status = acr_erase_send(card, info->driver->card_type, address);
    return acr_card_end(card, status == ACR_OK ? check_erased(card, info, address, WORD) : status);
}

size_t acr_erase_span(const acr_job *job, uint32_t address, bool writing)
{
    acr_area area = acr_info_area(job->info, address);
    return writing ? area.start + area.length - address : ACR_SYNC_MAX_LENGTH;
}

acr_status acr_erase_write(acr_job *job, uint32_t address, const uint8_t *data, size_t length)
{
    acr_status status = ACR_OK;
    bool erase = !(acr_info_area(job->info, address).flags & ACR_AREA_CLEAR_ONLY);
    size_t end = acr_min_size(address + length, job->address + job->length);
    for (uint32_t word = 0; erase && status == ACR_OK && word < length; word += WORD) {
        job->result.uncertain = end - job->address - job->result.done;
        status = acr_erase_send(job->card, job->info->driver->card_type, address + word);
    }
    return status == ACR_OK ? acr_sync_write(job, address, data, length) : status;
}

acr_status acr_erase_check_needless(acr_job *job)
{
    if (!job->data)
        return ACR_OK;
    uint8_t found[ACR_SYNC_MAX_LENGTH];
    acr_status status = acr_job_read(job, job->address, found, job->length);
    for (uint32_t i = 0; status == ACR_OK && i < job->length; i++) {
        if (job->data[i] & ~found[i] && acr_info_area(job->info, job->address + i).flags & ACR_AREA_CLEAR_ONLY) {
            job->result.address = job->address + i;
            status = ACR_ERR_NEEDS_ERASE;
        }
    }
    acr_wipe(found, sizeof found);
    return status;
}

acr_status acr_erase_zone(acr_card *card, const acr_erase_key *how, const uint8_t *key, uint32_t allow, int *tries_left)
{
    const acr_counter counter = {.type = how->info ? how->info->driver->card_type : 0,
                                 .ins = ACR_SYNC_READ,
                                 .p1p2 = (uint16_t)(how->key + how->key_length),
                                 .length = how->counter_bits / 8,
                                 .bits = how->counter_bits};
    int unwanted, *tries = tries_left ? tries_left : &unwanted;
    *tries = -1;
    acr_status status = key ? acr_code_begin(card, how->info) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    if (counter.bits)
        status = acr_counter_guard(card, &counter, allow, tries);
    if (status == ACR_OK) {
        status = acr_code_send(card, (uint16_t)(counter.bits << 8 | how->key), key, how->key_length);
        *tries = status == ACR_OK && counter.bits ? *tries - 1 : -1;
    }
    if (status == ACR_OK)
        status = check_erased(card, how->info, how->zone, (size_t)(how->key - how->zone));
    return acr_card_end(card, status == ACR_ERR_READ_BACK ? ACR_ERR_WRONG_CODE : status);
}

acr_status acr_erase_prepare(acr_job *job, const acr_code *how)
{
    acr_status status = acr_code_prepare(job, how);
    return status == ACR_OK ? acr_erase_check_needless(job) : status;
}
