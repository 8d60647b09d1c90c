#include "bindings/java/jni/threads.h"

static JNIEnv *environment(void)
{
    JNIEnv *env;
    JavaVM *vm = acr_jni_machine()->vm;
    return (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_6) == JNI_OK ? env : NULL;
}

bool acr_jni_is_interrupted(void *unused)
{
    (void)unused;
    const acr_jni_vm *machine = acr_jni_machine();
    JNIEnv *env = environment();
    jobject thread = env ? (*env)->CallStaticObjectMethod(env, machine->thread, machine->current_thread) : NULL;
    if (!env || acr_jni_threw(env) || !thread)
        return false;
    bool interrupted = (*env)->CallBooleanMethod(env, thread, machine->is_interrupted);
    acr_jni_threw(env);
    (*env)->DeleteLocalRef(env, thread);
    return interrupted;
}

JNIEnv *acr_jni_attach(void)
{
    JNIEnv *env = environment();
    JavaVM *vm = acr_jni_machine()->vm;
    static char name[] = "acrkit events";
    JavaVMAttachArgs arguments = {.version = JNI_VERSION_1_6, .name = name};
    /* Android and the JDK declare the second parameter differently, and a void pointer suits both. */
    return env || (*vm)->AttachCurrentThreadAsDaemon(vm, (void *)&env, &arguments) == JNI_OK ? env : NULL;
}

void acr_jni_detach(void)
{
    JavaVM *vm = acr_jni_machine()->vm;
    (*vm)->DetachCurrentThread(vm);
}

jmethodID acr_jni_method(JNIEnv *env, jobject object, const char *name, const char *signature)
{
    jclass type = (*env)->GetObjectClass(env, object);
    jmethodID method = (*env)->GetMethodID(env, type, name, signature);
    acr_jni_threw(env);
    (*env)->DeleteLocalRef(env, type);
    return method;
}
