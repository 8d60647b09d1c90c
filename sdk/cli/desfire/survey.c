#include "sdk/cli/desfire/survey.h"

#include <stdlib.h>

#include "sdk/base/bytes.h"

/* Places in the answer to GetVersion. */
enum { TYPE_AT = 1, HARDWARE_AT = 3, STORAGE_AT = 5, SOFTWARE_AT = 10 };
enum { DESFIRE_TYPE = 0x01, LIGHT_TYPE = 0x08 };

static bool is_refusal(acr_status status)
{
    return status == ACR_ERR_CARD || status == ACR_ERR_CODE_NEEDED;
}

/* Other chips of NXP's answer GetVersion too, with another type. */
static acr_status ask_version(acr_card *card, acr_cli_desfire_survey *survey)
{
    acr_status status = acr_desfire_get_version(card, survey->version);
    unsigned type = survey->version[TYPE_AT] & 0x0FU;
    survey->is_desfire = status == ACR_OK && (type == DESFIRE_TYPE || type == LIGHT_TYPE);
    return is_refusal(status) || status == ACR_ERR_PROTOCOL ? ACR_OK : status;
}

static acr_status ask_selected(acr_card *card, acr_cli_desfire_application *application)
{
    acr_status status = acr_desfire_get_key_settings(card, &application->keys);
    if (status == ACR_OK)
        status = acr_desfire_list_files(card, application->numbers, ACR_DESFIRE_MAX_FILES, &application->file_count);
    for (size_t i = 0; status == ACR_OK && i < application->file_count; i++)
        status = application->numbers[i] < ACR_DESFIRE_MAX_FILES
                     ? acr_desfire_get_file(card, application->numbers[i], &application->files[i])
                     : ACR_ERR_PROTOCOL;
    application->open = status == ACR_OK;
    return is_refusal(status) ? ACR_OK : status;
}

static acr_status make_room(acr_cli_desfire_survey *survey, const uint32_t *aids, size_t count)
{
    survey->applications = calloc(count + 1, sizeof *survey->applications);
    if (!survey->applications)
        return ACR_ERR_MEMORY;
    for (survey->count = 0; survey->count < count; survey->count++)
        survey->applications[survey->count].aid = aids[survey->count];
    return ACR_OK;
}

acr_status acr_cli_survey_desfire(acr_card *card, acr_cli_desfire_survey *survey)
{
    acr_status status = ask_version(card, survey);
    if (!survey->is_desfire)
        return status;
    uint32_t aids[ACR_DESFIRE_MAX_APPLICATIONS];
    size_t count;
    status = acr_desfire_list_applications(card, aids, ACR_COUNT(aids), &count);
    if (status == ACR_OK)
        status = make_room(survey, aids, count);
    for (size_t i = 0; (status == ACR_OK || is_refusal(status)) && i < survey->count; i++) {
        status = acr_desfire_select_application(card, aids[i]);
        if (status == ACR_OK)
            status = ask_selected(card, &survey->applications[i]);
    }
    return is_refusal(status) ? ACR_OK : status;
}

acr_status acr_cli_survey_desfire_application(acr_card *card, uint32_t aid, acr_cli_desfire_survey *survey)
{
    acr_status status = ask_version(card, survey);
    if (status == ACR_OK)
        status = make_room(survey, &aid, 1);
    return status == ACR_OK ? ask_selected(card, survey->applications) : status;
}

void acr_cli_free_desfire_survey(acr_cli_desfire_survey *survey)
{
    free(survey->applications);
    *survey = (acr_cli_desfire_survey){0};
}

void acr_cli_show_aid(acr_out *out, uint32_t aid)
{
    uint8_t bytes[3];
    acr_store_be(bytes, sizeof bytes, aid);
    acr_out_hex(out, "aid", bytes, sizeof bytes);
}

static void show_right(acr_out *out, const char *key, uint8_t right)
{
    char number[4];
    snprintf(number, sizeof number, "%u", right);
    if (right < ACR_DESFIRE_MAX_KEYS)
        acr_out_text(out, key, number);
    else
        acr_out_text(out, key, right == ACR_DESFIRE_FREE ? "free" : "never");
}

static void show_file(acr_out *out, uint8_t number, const acr_desfire_file *file)
{
    static const char *const types[] = {"standard", "backup", "value", "linear-records", "cyclic-records", "other"};
    static const char *const modes[] = {
        [ACR_DESFIRE_PLAIN] = "plain", [ACR_DESFIRE_MACED] = "maced", [ACR_DESFIRE_ENCIPHERED] = "enciphered"};
    acr_out_integer(out, "file", number);
    acr_out_text(out, "type", types[file->type]);
    acr_out_text(out, "mode", modes[file->mode]);
    if (file->type == ACR_DESFIRE_VALUE_FILE) {
        acr_out_integer(out, "min", file->lower_limit);
        acr_out_integer(out, "max", file->upper_limit);
    } else if (file->type != ACR_DESFIRE_OTHER_FILE) {
        acr_out_integer(out, "size", file->size);
    }
    if (file->max_records) {
        acr_out_integer(out, "records", file->records);
        acr_out_integer(out, "max_records", file->max_records);
    }
    show_right(out, "read", file->read_key);
    show_right(out, "write", file->write_key);
    show_right(out, "read_write", file->read_write_key);
    show_right(out, "change", file->change_key);
}

static void show_application(acr_out *out, const acr_cli_desfire_application *application)
{
    static const char *const ciphers[] = {
        [ACR_DESFIRE_2K3DES] = "des", [ACR_DESFIRE_3K3DES] = "3k3des", [ACR_DESFIRE_AES] = "aes"};
    acr_cli_show_aid(out, application->aid);
    if (!application->open) {
        acr_out_text(out, "files", NULL);
        acr_out_say(out, " (its files are hidden; 'acrkit desfire info --app %06X --key KEY' lists them)",
                    (unsigned)application->aid);
        return;
    }
    acr_out_text(out, "cipher", ciphers[application->keys.type]);
    acr_out_integer(out, "keys", application->keys.count);
    acr_out_begin_items(out, "files");
    for (size_t i = 0; i < application->file_count; i++) {
        acr_out_begin_item(out);
        show_file(out, application->numbers[i], &application->files[i]);
        acr_out_end_item(out);
    }
    acr_out_end_items(out);
}

static const char *product_name(const uint8_t *version)
{
    if ((version[TYPE_AT] & 0x0F) == LIGHT_TYPE)
        return "DESFire Light";
    switch (version[HARDWARE_AT]) {
    case 0x01:
        return "DESFire EV1";
    case 0x12:
    case 0x22:
        return "DESFire EV2";
    case 0x33:
        return "DESFire EV3";
    default:
        return "DESFire";
    }
}

static void show_version(acr_out *out, const char *key, const uint8_t *major_and_minor)
{
    char text[8];
    snprintf(text, sizeof text, "%X.%X", major_and_minor[0], major_and_minor[1]);
    acr_out_text(out, key, text);
}

void acr_cli_show_desfire(acr_out *out, const acr_cli_desfire_survey *survey)
{
    if (!survey->is_desfire)
        return;
    acr_out_text(out, "product", product_name(survey->version));
    show_version(out, "hardware", survey->version + HARDWARE_AT);
    show_version(out, "software", survey->version + SOFTWARE_AT);
    acr_out_integer(out, "storage", INT64_C(1) << acr_min_size(survey->version[STORAGE_AT] >> 1, 32));
    acr_out_say(out, " bytes");
    acr_out_hex(out, "version", survey->version, sizeof survey->version);
    if (!survey->applications) {
        acr_out_text(out, "applications", out->json ? NULL : "hidden; 'acrkit desfire info --key KEY' lists them");
        return;
    }
    acr_out_begin_items(out, "applications");
    for (size_t i = 0; i < survey->count; i++) {
        acr_out_begin_item(out);
        show_application(out, &survey->applications[i]);
        acr_out_end_item(out);
    }
    acr_out_end_items(out);
}
