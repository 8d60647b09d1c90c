/* Options that several native methods take. Java passes each set as an int[], in the order of the C fields. */
#ifndef ACRKIT_JNI_OPTIONS_H
#define ACRKIT_JNI_OPTIONS_H

#include "bindings/java/jni/call.h"

/* From ReaderOptions.pack(). */
acr_reader_options acr_jni_reader_options(acr_jni_call *call, jintArray packed, jfloat level);

/* From ContactOptions.pack(). */
acr_contact_options acr_jni_contact_options(acr_jni_call *call, jintArray packed);

/* Copies the first `count` numbers, which are there. */
void acr_jni_unpack(acr_jni_call *call, jintArray packed, jint *numbers, jsize count);

#endif
