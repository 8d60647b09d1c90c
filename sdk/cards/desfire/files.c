/* Listing, describing, making and deleting files. */
#include "sdk/base/bytes.h"
#include "sdk/cards/desfire/codes.h"
#include "sdk/cards/desfire/request.h"

enum { LONGEST_SETTINGS = 64 }; /* an EV1 gives up to 17 bytes, and later cards append more */

acr_status acr_desfire_list_files(acr_card *card, uint8_t *files, size_t capacity, size_t *count)
{
    if (!count || (capacity && !files))
        return ACR_ERR_ARG;
    uint8_t answer[ACR_DESFIRE_MAX_FILES];
    size_t length = *count = 0;
    acr_desfire_request request = {.code = ACR_DF_LIST_FILES, .longest = sizeof answer};
    acr_status status = acr_desfire_run(card, &request, answer, &length);
    return status == ACR_OK ? acr_bytes_give(answer, length, files, capacity, count) : status;
}

static acr_desfire_mode mode_of(uint8_t setting)
{
    if (!(setting & ACR_DF_MACED))
        return ACR_DESFIRE_PLAIN;
    return (setting & ACR_DF_ENCIPHERED) == ACR_DF_ENCIPHERED ? ACR_DESFIRE_ENCIPHERED : ACR_DESFIRE_MACED;
}

static void take_particulars(acr_cursor *answer, acr_desfire_file *settings)
{
    if (settings->type == ACR_DESFIRE_VALUE_FILE) {
        settings->lower_limit = (int32_t)acr_cursor_le(answer, ACR_DF_VALUE_SIZE);
        settings->upper_limit = (int32_t)acr_cursor_le(answer, ACR_DF_VALUE_SIZE);
        acr_cursor_take(answer, ACR_DF_VALUE_SIZE); /* what a limited credit may give back */
        settings->free_value = acr_cursor_byte(answer) & ACR_DF_FREE_VALUE;
        return;
    }
    settings->size = acr_cursor_le(answer, ACR_DF_NUMBER_SIZE);
    if (settings->type >= ACR_DESFIRE_LINEAR_RECORD_FILE) {
        settings->max_records = acr_cursor_le(answer, ACR_DF_NUMBER_SIZE);
        settings->records = acr_cursor_le(answer, ACR_DF_NUMBER_SIZE);
    }
}

static acr_status parse_settings(acr_cursor answer, acr_desfire_file *settings)
{
    uint8_t type = acr_cursor_byte(&answer), setting = acr_cursor_byte(&answer);
    uint32_t rights = acr_cursor_le(&answer, 2);
    *settings = (acr_desfire_file){.type = (acr_desfire_file_type)acr_min_size(type, ACR_DESFIRE_OTHER_FILE),
                                   .mode = mode_of(setting),
                                   .read_key = rights >> 12 & 0x0F,
                                   .write_key = rights >> 8 & 0x0F,
                                   .read_write_key = rights >> 4 & 0x0F,
                                   .change_key = rights & 0x0F};
    if (settings->type != ACR_DESFIRE_OTHER_FILE)
        take_particulars(&answer, settings);
    return answer.overrun ? ACR_ERR_PROTOCOL : ACR_OK;
}

acr_status acr_desfire_get_file(acr_card *card, uint8_t file, acr_desfire_file *settings)
{
    if (file >= ACR_DESFIRE_MAX_FILES || !settings)
        return ACR_ERR_ARG;
    uint8_t answer[LONGEST_SETTINGS];
    size_t length = 0;
    acr_desfire_request request = {.code = ACR_DF_GET_FILE_SETTINGS, .longest = sizeof answer};
    acr_desfire_put(&request, 1, file);
    acr_status status = acr_desfire_run(card, &request, answer, &length);
    return status == ACR_OK ? parse_settings(acr_cursor_over(answer, length), settings) : status;
}

static bool can_be_made(const acr_desfire_file *s)
{
    if (s->mode < ACR_DESFIRE_PLAIN || s->mode > ACR_DESFIRE_ENCIPHERED ||
        (s->read_key | s->write_key | s->read_write_key | s->change_key) > ACR_DESFIRE_NEVER)
        return false;
    if (s->type == ACR_DESFIRE_VALUE_FILE)
        return s->lower_limit <= s->first_value && s->first_value <= s->upper_limit;
    return (unsigned)s->type <= ACR_DESFIRE_BACKUP_FILE && s->size && s->size <= ACR_DF_LARGEST_NUMBER;
}

acr_status acr_desfire_create_file(acr_card *card, uint8_t file, const acr_desfire_file *settings)
{
    static const uint8_t codes[] = {[ACR_DESFIRE_STANDARD_FILE] = ACR_DF_CREATE_STANDARD_FILE,
                                    [ACR_DESFIRE_BACKUP_FILE] = ACR_DF_CREATE_BACKUP_FILE,
                                    [ACR_DESFIRE_VALUE_FILE] = ACR_DF_CREATE_VALUE_FILE};
    static const uint8_t modes[] = {[ACR_DESFIRE_PLAIN] = ACR_DF_PLAIN,
                                    [ACR_DESFIRE_MACED] = ACR_DF_MACED,
                                    [ACR_DESFIRE_ENCIPHERED] = ACR_DF_ENCIPHERED};
    if (file >= ACR_DESFIRE_MAX_FILES || !settings || !can_be_made(settings))
        return ACR_ERR_ARG;
    acr_desfire_request request = {.code = codes[settings->type], .effect = ACR_CHANGES};
    acr_desfire_put(&request, 1, file);
    acr_desfire_put(&request, 1, modes[settings->mode]);
    acr_desfire_put(&request, 1, (uint32_t)settings->read_write_key << 4 | settings->change_key);
    acr_desfire_put(&request, 1, (uint32_t)settings->read_key << 4 | settings->write_key);
    if (settings->type == ACR_DESFIRE_VALUE_FILE) {
        acr_desfire_put(&request, ACR_DF_VALUE_SIZE, (uint32_t)settings->lower_limit);
        acr_desfire_put(&request, ACR_DF_VALUE_SIZE, (uint32_t)settings->upper_limit);
        acr_desfire_put(&request, ACR_DF_VALUE_SIZE, (uint32_t)settings->first_value);
        acr_desfire_put(&request, 1, settings->free_value ? ACR_DF_FREE_VALUE : 0);
    } else {
        acr_desfire_put(&request, ACR_DF_NUMBER_SIZE, settings->size);
    }
    return acr_desfire_run(card, &request, NULL, NULL);
}

acr_status acr_desfire_delete_file_irreversibly(acr_card *card, uint8_t file)
{
    if (file >= ACR_DESFIRE_MAX_FILES)
        return ACR_ERR_ARG;
    acr_desfire_request request = {.code = ACR_DF_DELETE_FILE, .effect = ACR_CHANGES};
    acr_desfire_put(&request, 1, file);
    return acr_desfire_run(card, &request, NULL, NULL);
}
