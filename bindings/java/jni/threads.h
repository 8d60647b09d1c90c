/* Java's threads as C sees them, and C's one thread as Java sees it. */
#ifndef ACRKIT_JNI_THREADS_H
#define ACRKIT_JNI_THREADS_H

#include "bindings/java/jni/call.h"

/* As acr_reader_options.should_cancel: whether the calling Java thread has been interrupted. */
bool acr_jni_is_interrupted(void *unused);

/* This thread's environment, or NULL. Only the listener's thread needs attaching, and it detaches as it ends. */
JNIEnv *acr_jni_attach(void);
void acr_jni_detach(void);

/* A method of the object, or NULL. consumer-rules.pro must keep it. */
jmethodID acr_jni_method(JNIEnv *env, jobject object, const char *name, const char *signature);

#endif
