/* Samples. These run on audio threads, so they are static methods that allocate nothing. */
#include "bindings/java/jni/call.h"
#include "sdk/base/bytes.h"

enum { CHUNK = 512 };

JNIEXPORT void JNICALL Java_org_acrkit_Native_capture(JNIEnv *env, jclass type, jlong reader, jshortArray microphone,
                                                      jint frames);
JNIEXPORT void JNICALL Java_org_acrkit_Native_render(JNIEnv *env, jclass type, jlong reader, jshortArray stereo,
                                                     jint frames);

JNIEXPORT void JNICALL Java_org_acrkit_Native_capture(JNIEnv *env, jclass type, jlong reader, jshortArray microphone,
                                                      jint frames)
{
    (void)type;
    jshort chunk[CHUNK];
    for (jint done = 0, count; done < frames; done += count) {
        count = (jint)acr_min_size(frames - done, CHUNK);
        (*env)->GetShortArrayRegion(env, microphone, done, count, chunk);
        if ((*env)->ExceptionCheck(env))
            return;
        acr_reader_capture_s16(acr_jni_pointer(reader), chunk, count);
    }
}

JNIEXPORT void JNICALL Java_org_acrkit_Native_render(JNIEnv *env, jclass type, jlong reader, jshortArray stereo,
                                                     jint frames)
{
    (void)type;
    jshort chunk[2 * CHUNK];
    for (jint done = 0, count; done < frames; done += count) {
        count = (jint)acr_min_size(frames - done, CHUNK);
        acr_reader_render_s16(acr_jni_pointer(reader), chunk, count);
        (*env)->SetShortArrayRegion(env, stereo, 2 * done, 2 * count, chunk);
        if ((*env)->ExceptionCheck(env))
            return;
    }
}
