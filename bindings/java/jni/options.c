#include "bindings/java/jni/options.h"

#include <string.h>

#include "bindings/java/jni/threads.h"

void acr_jni_unpack(acr_jni_call *call, jintArray packed, jint *numbers, jsize count)
{
    (*call->env)->GetIntArrayRegion(call->env, packed, 0, count, numbers);
    if (acr_jni_threw(call->env))
        call->failure = ACR_ERR_ARG;
}

acr_reader_options acr_jni_reader_options(acr_jni_call *call, jintArray packed, jfloat level)
{
    jint n[4] = {0};
    acr_jni_unpack(call, packed, n, 4);
    return (acr_reader_options){.size = sizeof(acr_reader_options),
                                .timeout_ms = n[0],
                                .bit_rate = n[1],
                                .level = level,
                                .invert_output = n[2],
                                .swap_channels = n[3],
                                .should_cancel = acr_jni_is_interrupted};
}

acr_contact_options acr_jni_contact_options(acr_jni_call *call, jintArray packed)
{
    jint n[4] = {0};
    acr_jni_unpack(call, packed, n, 4);
    return (acr_contact_options){.size = sizeof(acr_contact_options),
                                 .voltage = n[0],
                                 .protocol = n[1],
                                 .default_rate = n[2],
                                 .timeout_ms = n[3]};
}

acr_classic_keys *acr_jni_copy_keys(acr_jni_call *call, jbyteArray list, jint count, jbyteArray entries)
{
    if (!list)
        return NULL;
    acr_classic_keys *keys = acr_jni_allocate(call, sizeof *keys);
    const uint8_t *sectors = FIXED(entries, sizeof keys->sectors);
    if (!keys || !sectors)
        return NULL;
    memcpy(keys->sectors, sectors, sizeof keys->sectors);
    keys->list = acr_jni_copy(call, list);
    keys->count = count;
    if (keys->count > acr_jni_length(call, list) / ACR_CLASSIC_KEY_SIZE)
        call->failure = ACR_ERR_ARG;
    return keys;
}

void acr_jni_return_keys(acr_jni_call *call, const acr_classic_keys *keys, jbyteArray entries)
{
    if (keys)
        (*call->env)->SetByteArrayRegion(call->env, entries, 0, sizeof keys->sectors, (const jbyte *)keys->sectors);
}
