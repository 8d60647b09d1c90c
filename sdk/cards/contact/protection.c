#include "sdk/cards/contact/protection.h"

#include "sdk/base/bytes.h"
#include "sdk/cards/job.h"
#include "sdk/slot/guard.h"

enum { WRITE_PROTECTION = 0xD1, MOST_BYTES = ACR_PROTECTION_MAX };

static bool is_locked(const uint8_t *bits, size_t index)
{
    return !(bits[index / 8] >> index % 8 & 1);
}

/* ACR_ERR_PROTECTED at the first byte that differs from the job's data and, with `bits`, is locked. */
static acr_status compare(acr_job *job, size_t start, size_t end, const uint8_t *bits)
{
    uint8_t found[MOST_BYTES];
    acr_status status = acr_job_read(job, job->address + (uint32_t)start, found + start, end - start);
    for (size_t i = start; status == ACR_OK && i < end; i++) {
        if (found[i] != job->data[i] && (!bits || is_locked(bits, i))) {
            job->result.address = job->address + (uint32_t)i;
            status = ACR_ERR_PROTECTED;
        }
    }
    acr_wipe(found, sizeof found);
    return status;
}

static acr_status check_write(acr_job *job, acr_protection_reader read_bits)
{
    uint8_t bits[MOST_BYTES / 8];
    acr_status status = read_bits(job->card, job->address, job->length, bits);
    if (status != ACR_OK)
        return status;
    size_t start = 0, end = job->length;
    while (start < end && !is_locked(bits, start))
        start++;
    while (start < end && !is_locked(bits, end - 1))
        end--;
    return compare(job, start, end, bits);
}

acr_status acr_protection_prepare(acr_job *job, const acr_code *how, acr_protection_reader read_bits)
{
    acr_status status = job->data ? check_write(job, read_bits) : ACR_OK;
    return status == ACR_OK ? acr_code_prepare(job, how) : status;
}

static acr_status lock(acr_job *job, acr_protection_reader read_bits)
{
    size_t most = acr_min_size(job->card->transport.max_command - 5, ACR_SYNC_MAX_LENGTH);
    acr_status status = ACR_OK;
    for (size_t done = 0; status == ACR_OK && done < job->length; done += most)
        status =
            acr_sync_send(job->card, job->info->driver->card_type, WRITE_PROTECTION, (uint16_t)(job->address + done),
                          job->data + done, acr_min_size(most, job->length - done));
    uint8_t bits[MOST_BYTES / 8];
    if (status == ACR_OK)
        status = read_bits(job->card, job->address, job->length, bits);
    for (size_t i = 0; status == ACR_OK && i < job->length; i++)
        if (!is_locked(bits, i))
            status = ACR_ERR_READ_BACK;
    return status;
}

acr_status acr_protection_write(acr_card *card, const acr_kind_info *info, acr_protection_reader read_bits,
                                uint32_t address, const uint8_t *expected, size_t length)
{
    acr_status status = expected && length ? acr_code_begin(card, info) : ACR_ERR_ARG;
    if (status != ACR_OK)
        return status;
    acr_job job = {.card = card, .info = info, .address = address, .length = (uint32_t)length, .data = expected};
    /* All bytes are compared first, because the chip would lock those that match and silently skip the others. */
    status = compare(&job, 0, length, NULL);
    if (status == ACR_OK)
        status = lock(&job, read_bits);
    acr_guard_note_access_change(card);
    return acr_card_end(card, status == ACR_ERR_PROTECTED ? ACR_ERR_READ_BACK : status);
}
