/* The native methods of Desfire. */
#include <acrkit/desfire.h>
#include <string.h>

#include "bindings/java/jni/call.h"

enum { PACKED_KEY = 2 + 24, PACKED_RIGHTS = 4 };

/* DesfireKey packs the type, the version and the bytes. The copy is wiped when the call ends. */
static const acr_desfire_key *unpack_key(acr_jni_call *call, jbyteArray array)
{
    const uint8_t *packed = array ? FIXED(array, PACKED_KEY) : NULL;
    acr_desfire_key *key = packed ? acr_jni_allocate(call, sizeof *key) : NULL;
    if (key) {
        key->type = packed[0];
        key->version = packed[1];
        memcpy(key->bytes, packed + 2, sizeof key->bytes);
    }
    return key;
}

static acr_status list_applications(acr_jni_call *call)
{
    uint32_t aids[ACR_DESFIRE_MAX_APPLICATIONS];
    size_t count = 0;
    acr_status status = acr_desfire_list_applications(CARD, aids, ACR_DESFIRE_MAX_APPLICATIONS, &count);
    if (status != ACR_OK)
        return status;
    NUMBERS((jlong)count);
    for (size_t i = 0; i < count; i++)
        NUMBERS(aids[i]);
    return ACR_OK;
}

static acr_status create_application(acr_jni_call *call, uint32_t aid, jint type, uint8_t count, uint8_t flags)
{
    acr_desfire_key_settings keys = {.type = type, .count = count, .flags = flags};
    return acr_desfire_create_application(CARD, aid, &keys);
}

static acr_status get_key_settings(acr_jni_call *call)
{
    acr_desfire_key_settings keys;
    acr_status status = acr_desfire_get_key_settings(CARD, &keys);
    return status ? status : NUMBERS(keys.type, keys.count, keys.flags);
}

static acr_status authenticate(acr_jni_call *call, uint8_t number, jbyteArray key, bool legacy)
{
    acr_desfire_options options = {.size = sizeof options, .legacy = legacy};
    return acr_desfire_authenticate(CARD, number, unpack_key(call, key), &options);
}

BIND_STATIC(Desfire_nativeListApplications, (CALL), list_applications(call));
BIND_STATIC(Desfire_nativeCreateApplication, (CALL, jint aid, jint type, jbyte count, jbyte flags),
            create_application(call, aid, type, count, flags));
BIND_STATIC(Desfire_nativeDeleteApplication, (CALL, jint aid), acr_desfire_delete_application_irreversibly(CARD, aid));
BIND_STATIC(Desfire_nativeFormat, (CALL), acr_desfire_format_irreversibly(CARD));
BIND_STATIC(Desfire_nativeGetKeySettings, (CALL), get_key_settings(call));
BIND_STATIC(Desfire_nativeAuthenticate, (CALL, jbyte number, jbyteArray key, jboolean legacy),
            authenticate(call, number, key, legacy));
BIND_STATIC(Desfire_nativeChangeKey, (CALL, jbyte number, jbyteArray new_key, jbyteArray old_key),
            acr_desfire_change_key_irreversibly(CARD, number, unpack_key(call, new_key), unpack_key(call, old_key)));

static acr_status get_file(acr_jni_call *call, uint8_t file)
{
    acr_desfire_file f;
    acr_status status = acr_desfire_get_file(CARD, file, &f);
    return status ? status
                  : NUMBERS(f.type, f.mode, f.read_key, f.write_key, f.read_write_key, f.change_key, f.size, f.records,
                            f.max_records, f.lower_limit, f.upper_limit, f.free_value);
}

static acr_status create_file(acr_jni_call *call, uint8_t file, jbyteArray rights, acr_desfire_file *settings)
{
    const uint8_t *keys = FIXED(rights, PACKED_RIGHTS);
    if (!keys)
        return ACR_ERR_ARG;
    settings->read_key = keys[0];
    settings->write_key = keys[1];
    settings->read_write_key = keys[2];
    settings->change_key = keys[3];
    return acr_desfire_create_file(CARD, file, settings);
}

static acr_status get_value(acr_jni_call *call, uint8_t file, jint mode)
{
    int32_t value;
    acr_status status = acr_desfire_get_value(CARD, file, mode, &value);
    return status ? status : NUMBERS(value);
}

BIND_STATIC(Desfire_nativeListFiles, (CALL), acr_desfire_list_files(CARD, REPLY(ACR_DESFIRE_MAX_FILES)));
BIND_STATIC(Desfire_nativeGetFile, (CALL, jbyte file), get_file(call, file));
BIND_STATIC(Desfire_nativeCreateDataFile, (CALL, jbyte file, jint type, jint mode, jbyteArray rights, jint size),
            type == ACR_DESFIRE_VALUE_FILE
                ? ACR_ERR_ARG
                : create_file(call, file, rights, &(acr_desfire_file){.type = type, .mode = mode, .size = size}));
BIND_STATIC(Desfire_nativeCreateValueFile,
            (CALL, jbyte file, jint mode, jbyteArray rights, jint lower, jint upper, jint value),
            create_file(call, file, rights,
                        &(acr_desfire_file){.type = ACR_DESFIRE_VALUE_FILE,
                                            .mode = mode,
                                            .lower_limit = lower,
                                            .upper_limit = upper,
                                            .first_value = value}));
BIND_STATIC(Desfire_nativeDeleteFile, (CALL, jbyte file), acr_desfire_delete_file_irreversibly(CARD, file));
BIND_STATIC(Desfire_nativeRead, (CALL, jbyte file, jint mode, jint offset, jint length),
            acr_desfire_read(CARD, file, mode, offset, SIZED_OUT(length)));
BIND_STATIC(Desfire_nativeWrite, (CALL, jbyte file, jint mode, jint offset, jbyteArray data),
            acr_desfire_write(CARD, file, mode, offset, IN(data)));
BIND_STATIC(Desfire_nativeGetValue, (CALL, jbyte file, jint mode), get_value(call, file, mode));
BIND_STATIC(Desfire_nativeChangeValue, (CALL, jbyte file, jint mode, jint amount, jboolean credit),
            (credit ? acr_desfire_credit : acr_desfire_debit)(CARD, file, mode, amount));
BIND_STATIC(Desfire_nativeCommit, (CALL), acr_desfire_commit(CARD));
BIND_STATIC(Desfire_nativeAbort, (CALL), acr_desfire_abort(CARD));
