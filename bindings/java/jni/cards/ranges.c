/* The read, write and dump of a byte range, for MemoryOptions.java. */
#include <acrkit/classic.h>
#include <acrkit/dump.h>

#include "bindings/java/jni/options.h"

enum { READ, WRITE, DUMP };

/* The places in the array of numbers from MemoryOptions.run(). */
enum { ACTION, KIND, ADDRESS, LENGTH, ALLOW, KEY_TYPE, PASSWORD, PAGE_BYTES, SERVICE, KEY_COUNT, NUMBER_COUNT };

static acr_status dump(acr_jni_call *call, const jint *n, const acr_memory_options *options)
{
    uint8_t *bytes = acr_jni_allocate(call, n[LENGTH]);
    bool *known = acr_jni_allocate(call, n[LENGTH]);
    acr_status status = acr_memory_dump(CARD, n[KIND], n[ADDRESS], bytes, known, n[LENGTH], options, &call->result);
    if (status != ACR_OK)
        return status;
    BYTES(bytes, n[LENGTH]);
    return BYTES(known, n[LENGTH]);
}

static acr_status act(acr_jni_call *call, const jint *n, jbyteArray data, const acr_memory_options *options)
{
    if (n[ACTION] == READ)
        return acr_memory_read(CARD, n[KIND], n[ADDRESS], SIZED_OUT(n[LENGTH]), options, &call->result);
    if (n[ACTION] == WRITE)
        return acr_memory_write(CARD, n[KIND], n[ADDRESS], IN(data), options, &call->result);
    return dump(call, n, options);
}

static acr_status transfer(acr_jni_call *call, jintArray numbers, jbyteArray data, jbyteArray code, jbyteArray list,
                           jbyteArray entries)
{
    jint n[NUMBER_COUNT] = {0};
    acr_jni_unpack(call, numbers, n, NUMBER_COUNT);
    acr_memory_options options = {.size = sizeof options,
                                  .code = acr_jni_copy(call, code),
                                  .code_length = acr_jni_length(call, code),
                                  .allow = n[ALLOW],
                                  .key_type = n[KEY_TYPE],
                                  .password = n[PASSWORD],
                                  .page_size = n[PAGE_BYTES],
                                  .service = n[SERVICE],
                                  .progress = acr_jni_progress,
                                  .context = call,
                                  .keys = acr_jni_copy_keys(call, list, n[KEY_COUNT], entries)};
    if (call->failure != ACR_OK)
        return call->failure;
    acr_status status = act(call, n, data, &options);
    acr_jni_return_keys(call, options.keys, entries);
    return status;
}

JNIEXPORT jint JNICALL Java_org_acrkit_MemoryOptions_transfer(JNIEnv *env, jclass type, jobject native,
                                                              jintArray numbers, jbyteArray data, jbyteArray code,
                                                              jbyteArray list, jbyteArray entries);
JNIEXPORT jint JNICALL Java_org_acrkit_MemoryOptions_transfer(JNIEnv *env, jclass type, jobject native,
                                                              jintArray numbers, jbyteArray data, jbyteArray code,
                                                              jbyteArray list, jbyteArray entries)
{
    (void)type;
    acr_jni_call call;
    acr_jni_begin(&call, env, native);
    return acr_jni_end(&call, transfer(&call, numbers, data, code, list, entries));
}
