#include "sdk/sim/cards/desfire/files.h"

#include <string.h>

#include "sdk/base/bytes.h"

/* Sets of access rights, as the nibbles that hold their keys. */
enum { READ = 0xF000, WRITE = 0x0F00, READ_WRITE = 0x00F0 };
enum { RANGE_HEADER = 7, PARTICULARS_AT = 5 };

typedef struct access {
    acr_df_file *file;
    uint8_t *contents;
    size_t size, offset, length;
    uint8_t setting;
} access;

static int32_t load_value(const uint8_t *bytes)
{
    return (int32_t)acr_load_le(bytes, ACR_DF_VALUE_SIZE);
}

static unsigned find(const acr_df_call *call, access *a)
{
    *a = (access){.file = acr_df_find_file(call->memory, call->selected, call->command[1])};
    if (!a->file)
        return ACR_DF_NO_SUCH_FILE;
    a->contents = acr_df_contents(call->memory, a->file);
    a->size = acr_load_le(a->file->size, 2);
    return a->contents ? ACR_DF_DONE : ACR_DF_MEMORY_FAILURE;
}

static bool gives(const acr_df_file *file, unsigned rights, unsigned key)
{
    for (unsigned shift = 4; shift < 16; shift += 4)
        if (rights >> shift & 1 && (acr_load_le(file->rights, 2) >> shift & 0x0F) == key)
            return true;
    return false;
}

/* The file's setting applies when the session's key gives the right. Free access is plain. */
static unsigned open_file(const acr_df_call *call, bool value_file, unsigned rights, access *a)
{
    unsigned status = find(call, a);
    if (status != ACR_DF_DONE)
        return status;
    if (value_file != (a->file->type == ACR_DESFIRE_VALUE_FILE))
        return ACR_DF_PERMISSION_DENIED;
    if (call->session.messaging != ACR_MESSAGING_NONE && gives(a->file, rights, call->session.key_number)) {
        a->setting = a->file->setting & ACR_DF_MACED ? a->file->setting : ACR_DF_PLAIN;
        return ACR_DF_DONE;
    }
    if (gives(a->file, rights, ACR_DESFIRE_FREE))
        return ACR_DF_DONE;
    return (acr_load_le(a->file->rights, 2) & rights) == rights ? ACR_DF_PERMISSION_DENIED
                                                                : ACR_DF_AUTHENTICATION_ERROR;
}

/* A length of 0 means the rest of the file. */
static unsigned open_range(const acr_df_call *call, unsigned rights, access *a)
{
    unsigned status = open_file(call, false, rights, a);
    if (status != ACR_DF_DONE)
        return status;
    a->offset = acr_load_le(call->command + 2, ACR_DF_NUMBER_SIZE);
    a->length = acr_load_le(call->command + 2 + ACR_DF_NUMBER_SIZE, ACR_DF_NUMBER_SIZE);
    return a->offset >= a->size || a->length > a->size - a->offset ? ACR_DF_BOUNDARY_ERROR : ACR_DF_DONE;
}

/* A standard file changes at once. Any other changes in a copy, until the commit. */
static uint8_t *contents_to_change(acr_df_call *call, const access *a)
{
    if (a->file->type == ACR_DESFIRE_STANDARD_FILE)
        return a->contents;
    uint8_t *copy = call->uncommitted + (a->contents - call->memory->pool);
    bool *changed = &call->changed[a->file - call->memory->files];
    if (!*changed)
        memcpy(copy, a->contents, a->size);
    *changed = true;
    return copy;
}

unsigned acr_df_list_files(acr_df_call *call)
{
    for (size_t i = 0; i < ACR_DF_MOST_FILES; i++)
        if (call->memory->files[i].owner == call->selected)
            acr_df_answer_number(call, 1, call->memory->files[i].number);
    return acr_df_permits(call, ACR_DF_FREE_LISTING) ? ACR_DF_DONE : ACR_DF_AUTHENTICATION_ERROR;
}

unsigned acr_df_get_file_settings(acr_df_call *call)
{
    access a;
    unsigned status = acr_df_permits(call, ACR_DF_FREE_LISTING) ? find(call, &a) : ACR_DF_AUTHENTICATION_ERROR;
    if (status != ACR_DF_DONE)
        return status;
    acr_df_answer_number(call, 1, a.file->type);
    acr_df_answer_number(call, 1, a.file->setting);
    acr_df_answer(call, a.file->rights, sizeof a.file->rights);
    if (a.file->type != ACR_DESFIRE_VALUE_FILE) {
        acr_df_answer_number(call, ACR_DF_NUMBER_SIZE, (uint32_t)a.size);
        return ACR_DF_DONE;
    }
    const acr_df_value *value = (const acr_df_value *)a.contents;
    acr_df_answer(call, value->lower, sizeof value->lower);
    acr_df_answer(call, value->upper, sizeof value->upper);
    acr_df_answer_number(call, ACR_DF_VALUE_SIZE, 0); /* this card gives no limited credit */
    acr_df_answer_number(call, 1, value->flags);
    return ACR_DF_DONE;
}

static unsigned create(acr_df_call *call, acr_desfire_file_type type, size_t size)
{
    const uint8_t *given = call->command + 1;
    acr_df_file file = {.owner = call->selected,
                        .number = given[0],
                        .type = (uint8_t)type,
                        .setting = given[1],
                        .rights = {given[2], given[3]}};
    if (!acr_df_permits(call, ACR_DF_FREE_CREATING))
        return ACR_DF_AUTHENTICATION_ERROR;
    if (file.number >= ACR_DESFIRE_MAX_FILES || file.setting > ACR_DF_ENCIPHERED || !size)
        return ACR_DF_PARAMETER_ERROR;
    return acr_df_add_file(call->memory, file, size);
}

unsigned acr_df_create_data_file(acr_df_call *call)
{
    bool backup = call->command[0] == ACR_DF_CREATE_BACKUP_FILE;
    return create(call, backup ? ACR_DESFIRE_BACKUP_FILE : ACR_DESFIRE_STANDARD_FILE,
                  acr_load_le(call->command + PARTICULARS_AT, ACR_DF_NUMBER_SIZE));
}

unsigned acr_df_create_value_file(acr_df_call *call)
{
    const acr_df_value *given = (const acr_df_value *)(call->command + PARTICULARS_AT);
    if (load_value(given->value) < load_value(given->lower) || load_value(given->value) > load_value(given->upper))
        return ACR_DF_BOUNDARY_ERROR;
    access a;
    unsigned status = create(call, ACR_DESFIRE_VALUE_FILE, sizeof *given);
    if (status == ACR_DF_DONE && find(call, &a) == ACR_DF_DONE)
        memcpy(a.contents, given, sizeof *given);
    return status;
}

unsigned acr_df_delete_file(acr_df_call *call)
{
    access a;
    unsigned status = acr_df_permits(call, ACR_DF_FREE_CREATING) ? find(call, &a) : ACR_DF_AUTHENTICATION_ERROR;
    if (status != ACR_DF_DONE)
        return status;
    call->changed[a.file - call->memory->files] = false;
    *a.file = (acr_df_file){0};
    return ACR_DF_DONE;
}

unsigned acr_df_read(acr_df_call *call)
{
    access a;
    unsigned status = open_range(call, READ | READ_WRITE, &a);
    if (status != ACR_DF_DONE)
        return status;
    acr_df_answer(call, a.contents + a.offset, a.length ? a.length : a.size - a.offset);
    call->answer_setting = a.setting;
    call->marks_end = !a.length;
    return ACR_DF_DONE;
}

unsigned acr_df_write(acr_df_call *call)
{
    access a;
    unsigned status = open_range(call, WRITE | READ_WRITE, &a);
    if (status == ACR_DF_DONE)
        status = a.length ? acr_df_receive(call, RANGE_HEADER, a.length, a.setting, 0) : ACR_DF_LENGTH_ERROR;
    if (status == ACR_DF_DONE)
        memcpy(contents_to_change(call, &a) + a.offset, call->command + 1 + RANGE_HEADER, a.length);
    return status;
}

unsigned acr_df_get_value(acr_df_call *call)
{
    access a;
    unsigned status = open_file(call, true, READ | WRITE | READ_WRITE, &a);
    if (!a.contents || a.file->type != ACR_DESFIRE_VALUE_FILE)
        return status;
    const acr_df_value *value = (const acr_df_value *)a.contents;
    acr_df_answer(call, value->value, sizeof value->value);
    call->answer_setting = a.setting;
    return value->flags & ACR_DF_FREE_VALUE ? ACR_DF_DONE : status;
}

unsigned acr_df_change_value(acr_df_call *call)
{
    bool credit = call->command[0] == ACR_DF_CREDIT;
    access a;
    unsigned status = open_file(call, true, credit ? READ_WRITE : READ | WRITE | READ_WRITE, &a);
    if (status == ACR_DF_DONE)
        status = acr_df_receive(call, 1, ACR_DF_VALUE_SIZE, a.setting, 0);
    if (status != ACR_DF_DONE)
        return status;
    acr_df_value *value = (acr_df_value *)contents_to_change(call, &a);
    int64_t amount = load_value(call->command + 2), result = load_value(value->value) + (credit ? amount : -amount);
    if (amount < 0)
        return ACR_DF_PARAMETER_ERROR;
    if (result < load_value(value->lower) || result > load_value(value->upper))
        return ACR_DF_BOUNDARY_ERROR;
    acr_store_le(value->value, sizeof value->value, (uint32_t)result);
    return ACR_DF_DONE;
}

unsigned acr_df_end_transaction(acr_df_call *call)
{
    bool commit = call->command[0] == ACR_DF_COMMIT, any = false;
    for (size_t i = 0; i < ACR_DF_MOST_FILES; i++) {
        const acr_df_file *file = &call->memory->files[i];
        size_t at = acr_load_le(file->at, 2);
        if (commit && call->changed[i])
            memcpy(call->memory->pool + at, call->uncommitted + at, acr_load_le(file->size, 2));
        any |= call->changed[i];
        call->changed[i] = false;
    }
    return any || !commit ? ACR_DF_DONE : ACR_DF_NO_CHANGES;
}
