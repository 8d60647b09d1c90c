/* The CCID core over transfers that Java makes. */
#include <acrkit/ccid.h>
#include <stdlib.h>

#include "bindings/java/jni/options.h"

typedef struct usb_bridge {
    JavaVM *vm;
    jobject java; /* an org.acrkit.UsbBridge */
    jmethodID transfer;
    acr_ccid_device device;
} usb_bridge;

/* The core calls its transport only within a native method, so the thread is attached. */
static JNIEnv *environment(const usb_bridge *bridge)
{
    JNIEnv *env = NULL;
    (*bridge->vm)->GetEnv(bridge->vm, (void **)&env, JNI_VERSION_1_6);
    return env;
}

static acr_status transfer(const usb_bridge *bridge, jint endpoint, void *data, size_t size, size_t *length,
                           uint32_t timeout_ms)
{
    JNIEnv *env = environment(bridge);
    jobject buffer = (*env)->NewDirectByteBuffer(env, data, (jlong)size);
    if (acr_jni_threw(env) || !buffer)
        return ACR_ERR_IO;
    jint count = (*env)->CallIntMethod(env, bridge->java, bridge->transfer, endpoint, buffer,
                                       timeout_ms < INT32_MAX ? (jint)timeout_ms : INT32_MAX);
    if (acr_jni_threw(env))
        count = -ACR_ERR_IO;
    (*env)->DeleteLocalRef(env, buffer);
    *length = count < 0 ? 0 : (size_t)count;
    return count < 0 ? (acr_status)-count : ACR_OK;
}

static acr_status write_bulk(void *context, const uint8_t *data, size_t length, uint32_t timeout_ms)
{
    const usb_bridge *bridge = context;
    size_t sent = 0;
    acr_status status = transfer(bridge, bridge->device.bulk_out, (void *)data, length, &sent, timeout_ms);
    return status == ACR_OK && sent != length ? ACR_ERR_IO : status;
}

static acr_status read_bulk(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms)
{
    const usb_bridge *bridge = context;
    return transfer(bridge, bridge->device.bulk_in, data, capacity, length, timeout_ms);
}

static acr_status read_interrupt(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms)
{
    const usb_bridge *bridge = context;
    return transfer(bridge, bridge->device.interrupt_in, data, capacity, length, timeout_ms);
}

static void free_bridge(void *context)
{
    usb_bridge *bridge = context;
    JNIEnv *env = environment(bridge);
    if (bridge->java)
        (*env)->DeleteGlobalRef(env, bridge->java);
    free(bridge);
}

static usb_bridge *make_bridge(JNIEnv *env, jobject java)
{
    usb_bridge *bridge = calloc(1, sizeof *bridge);
    if (!bridge)
        return NULL;
    (*env)->GetJavaVM(env, &bridge->vm);
    jclass type = (*env)->GetObjectClass(env, java);
    bridge->transfer = (*env)->GetMethodID(env, type, "transfer", "(ILjava/nio/ByteBuffer;I)I");
    if (!acr_jni_threw(env))
        bridge->java = (*env)->NewGlobalRef(env, java);
    if (bridge->java)
        return bridge;
    free_bridge(bridge);
    return NULL;
}

static acr_status open_ccid(acr_jni_call *call, jobject java, const uint8_t *descriptors, size_t length,
                            acr_contact_options options)
{
    usb_bridge *bridge = make_bridge(call->env, java);
    if (!bridge)
        return ACR_ERR_MEMORY;
    const acr_ccid_transport transport = {.size = sizeof transport,
                                          .context = bridge,
                                          .descriptors = descriptors,
                                          .descriptors_length = length,
                                          .write = write_bulk,
                                          .read = read_bulk,
                                          .read_interrupt = read_interrupt,
                                          .close = free_bridge};
    acr_card *card = NULL;
    acr_status status = acr_ccid_describe(descriptors, length, &bridge->device);
    if (status == ACR_OK)
        status = acr_ccid_open(&transport, &options, &card);
    if (status != ACR_OK)
        free_bridge(bridge);
    return acr_jni_opened(call, status, card);
}

static acr_status give_device(acr_jni_call *call, acr_status status, const acr_ccid_device *d)
{
    if (status != ACR_OK)
        return status;
    TEXT(d->model);
    return NUMBERS(d->vendor_id, d->product_id, d->interface_number, d->bulk_out, d->bulk_in, d->interrupt_in,
                   d->features, d->max_message);
}

static acr_status describe(acr_jni_call *call, jbyteArray descriptors)
{
    acr_ccid_device device;
    return give_device(call, acr_ccid_describe(IN(descriptors), &device), &device);
}

static acr_status get_device(acr_jni_call *call)
{
    acr_ccid_device device;
    return give_device(call, acr_ccid_get_device(CARD, &device), &device);
}

BIND(ccidDescribe, (SELF, jbyteArray descriptors), describe(call, descriptors));
BIND(ccidOpen, (SELF, jobject bridge, jbyteArray descriptors, jintArray options),
     open_ccid(call, bridge, IN(descriptors), acr_jni_contact_options(call, options)));
BIND(ccidGetDevice, (SELF), get_device(call));
