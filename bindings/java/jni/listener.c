/* The native methods of Listening: the core's listener thread, calling Java. */
#include <acrkit/listener.h>
#include <stdlib.h>

#include "bindings/java/jni/threads.h"

typedef struct listening {
    jobject java; /* an org.acrkit.Listening */
    jmethodID on_event, on_stop;
} listening;

static void on_event(void *context, const acr_event *event)
{
    const listening *self = context;
    JNIEnv *env = acr_jni_attach();
    jbyteArray frame = env ? (*env)->NewByteArray(env, (jsize)event->frame_length) : NULL;
    if (!env || acr_jni_threw(env) || !frame)
        return;
    (*env)->SetByteArrayRegion(env, frame, 0, (jsize)event->frame_length, (const jbyte *)event->frame);
    if (!acr_jni_threw(env))
        (*env)->CallVoidMethod(env, self->java, self->on_event, (jint)event->kind, (jint)event->status,
                               (jint)event->lost, (jlong)event->time_ms, frame);
    acr_jni_threw(env);
    (*env)->DeleteLocalRef(env, frame);
}

static void on_stop(void *context)
{
    listening *self = context;
    JNIEnv *env = acr_jni_attach();
    if (env) {
        (*env)->CallVoidMethod(env, self->java, self->on_stop);
        acr_jni_threw(env);
        (*env)->DeleteGlobalRef(env, self->java);
        acr_jni_detach();
    }
    free(self);
}

static acr_status start(acr_jni_call *call, jobject java)
{
    JNIEnv *env = call->env;
    listening *self = calloc(1, sizeof *self);
    bool ready = self && (self->on_event = acr_jni_method(env, java, "onEvent", "(IIIJ[B)V")) &&
                 (self->on_stop = acr_jni_method(env, java, "onStop", "()V")) &&
                 (self->java = (*env)->NewGlobalRef(env, java));
    acr_listener_options options = {.size = sizeof options, .context = self, .on_event = on_event, .on_stop = on_stop};
    acr_status status = ready ? acr_reader_start_listening(HANDLE, &options) : ACR_ERR_MEMORY;
    if (status != ACR_OK && ready)
        (*env)->DeleteGlobalRef(env, self->java);
    if (status != ACR_OK)
        free(self);
    return status;
}

BIND_STATIC(Listening_nativeStart, (CALL, jobject java), start(call, java));
BIND_STATIC(Listening_nativeStop, (CALL), DONE(acr_reader_stop_listening(HANDLE)));
