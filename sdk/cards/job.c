#include "sdk/cards/job.h"

#include "sdk/base/bytes.h"

enum { APDU_HEADER = 5, STATUS_WORD = 2 };

size_t acr_job_transfer_length(const acr_job *job, uint32_t address, size_t left, bool writing)
{
    const acr_driver *driver = job->info->driver;
    const acr_card_transport *transport = &job->card->transport;
    size_t most = writing ? transport->max_command - APDU_HEADER : transport->max_response - STATUS_WORD;
    most = acr_min_size(most, ACR_MAX_TRANSFER);
    if (driver->span)
        most = acr_min_size(most, driver->span(job, address, writing));
    return most < driver->unit ? driver->unit : acr_min_size(most - most % driver->unit, left);
}

acr_status acr_job_read(acr_job *job, uint32_t address, uint8_t *out, size_t length)
{
    acr_status status = ACR_OK;
    for (size_t done = 0, step; status == ACR_OK && done < length; done += step) {
        step = acr_job_transfer_length(job, address + (uint32_t)done, length - done, false);
        status = job->info->driver->read(job, address + (uint32_t)done, out + done, step);
    }
    return status;
}
