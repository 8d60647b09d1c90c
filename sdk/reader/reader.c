/* The requests that every model answers. */
#include <acrkit/reader.h>

#include <string.h>

#include "crypto/injection.h"
#include "sdk/base/firmware.h"
#include "sdk/link/exchange.h"

typedef struct query {
    uint8_t type, answer_type;
    size_t payload_size; /* at least: later firmware may add to it */
} query;

enum { STATUS, FIRMWARE, DEVICE_ID, CUSTOM_ID, DUKPT_OPTION, TRACK_OPTIONS };
static const query queries[] = {
    [STATUS] = {.type = ACR_ASK_STATUS, .answer_type = ACR_GOT_STATUS, .payload_size = 1},
    [FIRMWARE] = {.type = ACR_ASK_FIRMWARE, .answer_type = ACR_GOT_FIRMWARE},
    [DEVICE_ID] = {.type = ACR_ASK_DEVICE_ID, .answer_type = ACR_GOT_DEVICE_ID, .payload_size = ACR_DEVICE_ID_SIZE},
    [CUSTOM_ID] = {.type = ACR_ASK_CUSTOM_ID, .answer_type = ACR_GOT_CUSTOM_ID, .payload_size = ACR_CUSTOM_ID_SIZE},
    [DUKPT_OPTION] = {.type = ACR_ASK_DUKPT_OPTION, .answer_type = ACR_GOT_DUKPT_OPTION, .payload_size = 1},
    [TRACK_OPTIONS] = {.type = ACR_ASK_TRACK_OPTIONS, .answer_type = ACR_GOT_TRACK_OPTIONS, .payload_size = 4},
};

static acr_status ask(acr_reader *reader, const query *what, acr_message *answer)
{
    acr_request request = {.message = &what->type, .length = 1, .answer_type = what->answer_type, .repeatable = true};
    acr_status status = acr_link_exchange(reader, &request, answer);
    return status == ACR_OK && answer->length <= what->payload_size ? ACR_ERR_PROTOCOL : status;
}

static acr_status fetch(acr_reader *reader, const query *what, uint8_t *payload)
{
    acr_message answer;
    acr_status status = payload ? ask(reader, what, &answer) : ACR_ERR_ARG;
    if (status == ACR_OK)
        memcpy(payload, answer.bytes + 1, what->payload_size);
    return status;
}

acr_status acr_reader_get_status(acr_reader *reader, acr_reader_status *status)
{
    acr_message answer;
    acr_status result = status ? ask(reader, &queries[STATUS], &answer) : ACR_ERR_ARG;
    if (result == ACR_OK)
        *status = (acr_reader_status){.battery_level = answer.bytes[1],
                                      .sleep_timeout_s = answer.length > 2 ? answer.bytes[2] : 0};
    return result;
}

acr_status acr_reader_get_firmware(acr_reader *reader, char *text, size_t capacity)
{
    acr_message answer;
    acr_status status = text ? ask(reader, &queries[FIRMWARE], &answer) : ACR_ERR_ARG;
    return status == ACR_OK ? acr_firmware_text(answer.bytes + 1, answer.length - 1, text, capacity) : status;
}

acr_status acr_reader_get_device_id(acr_reader *reader, uint8_t id[ACR_DEVICE_ID_SIZE])
{
    return fetch(reader, &queries[DEVICE_ID], id);
}

acr_status acr_reader_get_custom_id(acr_reader *reader, uint8_t id[ACR_CUSTOM_ID_SIZE])
{
    return fetch(reader, &queries[CUSTOM_ID], id);
}

acr_status acr_reader_get_dukpt(acr_reader *reader, bool *on)
{
    uint8_t flag = 0;
    acr_status status = on ? fetch(reader, &queries[DUKPT_OPTION], &flag) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *on = flag != 0;
    return status;
}

acr_status acr_reader_get_track_options(acr_reader *reader, uint32_t *options)
{
    uint8_t flags[4] = {0};
    acr_status status = options ? fetch(reader, &queries[TRACK_OPTIONS], flags) : ACR_ERR_ARG;
    if (status == ACR_OK)
        *options = acr_flags_gather(flags, sizeof flags);
    return status;
}
