/* Options that several native methods take. Java passes each set as an int[], in the order of the C fields. */
#ifndef ACRKIT_JNI_OPTIONS_H
#define ACRKIT_JNI_OPTIONS_H

#include <acrkit/classic.h>

#include "bindings/java/jni/call.h"

/* From ReaderOptions.pack(). */
acr_reader_options acr_jni_reader_options(acr_jni_call *call, jintArray packed, jfloat level);

/* From ContactOptions.pack(). */
acr_contact_options acr_jni_contact_options(acr_jni_call *call, jintArray packed);

/* From the fields of a ClassicKeys. Returns NULL for no keys. Also after a failure, which the call then holds. */
acr_classic_keys *acr_jni_copy_keys(acr_jni_call *call, jbyteArray list, jint count, jbyteArray entries);

/* Hands back what the keys have learned. Call it after a failure too: finding them may have taken minutes. */
void acr_jni_return_keys(acr_jni_call *call, const acr_classic_keys *keys, jbyteArray entries);

/* Copies the first `count` numbers, which are there. */
void acr_jni_unpack(acr_jni_call *call, jintArray packed, jint *numbers, jsize count);

#endif
