/* Swipes, tracks, keys and provisioning. */
#include <acrkit/provision.h>
#include <acrkit/swipe.h>

#include "bindings/java/jni/options.h"

#define KEY(array) FIXED(array, ACR_KEY_SIZE)

static void give_track(acr_jni_call *call, const acr_track *track)
{
    NUMBERS(track->state, track->errors, track->jis2);
    BYTES(track->text, track->length);
    TEXT(track->masked);
}

static acr_status give_swipe(acr_jni_call *call, acr_status status, acr_swipe *swipe)
{
    if (status == ACR_OK) {
        NUMBERS(swipe->dukpt, swipe->battery_low, swipe->factory_key);
        BYTES(swipe->ksn, sizeof swipe->ksn);
        give_track(call, &swipe->track1);
        give_track(call, &swipe->track2);
    }
    acr_wipe(swipe, sizeof *swipe);
    return status;
}

static acr_status parse_swipe(acr_jni_call *call, jbyteArray frame)
{
    acr_swipe swipe;
    return give_swipe(call, acr_swipe_parse(IN(frame), &swipe), &swipe);
}

static acr_status decrypt(acr_jni_call *call, jbyteArray frame, acr_swipe_options options)
{
    acr_swipe swipe;
    return call->failure ? call->failure : give_swipe(call, acr_swipe_decrypt(IN(frame), &options, &swipe), &swipe);
}

BIND(swipeParse, (SELF, jbyteArray frame), parse_swipe(call, frame));
BIND(swipeDecrypt, (SELF, jbyteArray frame, jbyteArray aesKey, jbyteArray bdk, jbyteArray ipek, jboolean bad_mac),
     decrypt(call, frame,
             (acr_swipe_options){.size = sizeof(acr_swipe_options),
                                 .aes_key = KEY(aesKey),
                                 .bdk = KEY(bdk),
                                 .ipek = KEY(ipek),
                                 .accept_bad_mac = bad_mac}));

static acr_status parse_track(acr_jni_call *call, jbyteArray text)
{
    acr_track_fields fields;
    char masked[ACR_PAN_SIZE];
    acr_status status = acr_track_parse(acr_jni_copy(call, text), &fields);
    if (status == ACR_OK)
        status = acr_pan_mask(fields.pan, masked, sizeof masked);
    if (status == ACR_OK) {
        const char *const texts[] = {fields.pan,          masked, fields.name, fields.expiry, fields.service_code,
                                     fields.discretionary};
        for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
            TEXT(texts[i]);
        NUMBERS(fields.luhn_ok);
    }
    acr_wipe(&fields, sizeof fields);
    return status;
}

static acr_status mask_track(acr_jni_call *call, jbyteArray text)
{
    char masked[ACR_TRACK_SIZE];
    acr_status status = acr_track_mask(acr_jni_copy(call, text), masked, sizeof masked);
    return status ? status : TEXT(masked);
}

BIND(trackParse, (SELF, jbyteArray text), parse_track(call, text));
BIND(trackMask, (SELF, jbyteArray text), mask_track(call, text));

static acr_status dukpt_counter(acr_jni_call *call, const uint8_t *ksn)
{
    return ksn ? NUMBERS(acr_dukpt_counter(ksn)) : ACR_ERR_ARG;
}

BIND(dukptDeriveIpek, (SELF, jbyteArray bdk, jbyteArray ksn),
     acr_dukpt_derive_ipek(KEY(bdk), FIXED(ksn, ACR_KSN_SIZE), OUT(ACR_KEY_SIZE)));
BIND(dukptDeriveKey, (SELF, jbyteArray ipek, jbyteArray ksn, jint variant),
     acr_dukpt_derive_key(KEY(ipek), FIXED(ksn, ACR_KSN_SIZE), variant, OUT(ACR_KEY_SIZE)));
BIND(dukptCounter, (SELF, jbyteArray ksn), dukpt_counter(call, FIXED(ksn, ACR_KSN_SIZE)));
BIND(keyCheckValue, (SELF, jint cipher, jbyteArray key), acr_key_check_value(cipher, KEY(key), OUT(ACR_KCV_SIZE)));

static const uint8_t *element(acr_jni_call *call, jobjectArray arrays, jsize index, size_t size, const char *name)
{
    jbyteArray array = (*call->env)->GetObjectArrayElement(call->env, arrays, index);
    if (acr_jni_threw(call->env))
        call->failure = ACR_ERR_ARG;
    return acr_jni_fixed(call, array, size, name);
}

/* From ProvisionOptions.keys() and pack(). */
static acr_provision_options provision_options(acr_jni_call *call, jobjectArray keys, jintArray packed)
{
    jint n[3] = {0};
    acr_jni_unpack(call, packed, n, 3);
    return (acr_provision_options){.size = sizeof(acr_provision_options),
                                   .master_key = element(call, keys, 0, ACR_KEY_SIZE, "masterKey"),
                                   .new_master_key = element(call, keys, 1, ACR_KEY_SIZE, "newMasterKey"),
                                   .aes_key = element(call, keys, 2, ACR_KEY_SIZE, "aesKey"),
                                   .custom_id = element(call, keys, 3, ACR_CUSTOM_ID_SIZE, "customId"),
                                   .bdk = element(call, keys, 4, ACR_KEY_SIZE, "bdk"),
                                   .ipek = element(call, keys, 5, ACR_KEY_SIZE, "ipek"),
                                   .ksn = element(call, keys, 6, ACR_KSN_SIZE, "ksn"),
                                   .dukpt = n[0],
                                   .track_options = n[1],
                                   .attempts = n[2]};
}

static acr_status give_report(acr_jni_call *call, const acr_provision_report *r)
{
    return NUMBERS(r->master_key_held, r->aes_key, r->custom_id, r->dukpt_key, r->track_options, r->dukpt,
                   r->new_master_key);
}

static acr_status open_provision(acr_jni_call *call, acr_provision_options options)
{
    acr_provision *provision = NULL;
    acr_status status = call->failure ? call->failure : acr_provision_open(&options, &provision, &call->detail);
    return acr_jni_opened(call, status, provision);
}

static acr_status get_report(acr_jni_call *call)
{
    acr_provision_report report;
    acr_status status = acr_provision_get_report(HANDLE, &report);
    return status ? status : give_report(call, &report);
}

/* It gives the report on failure too. */
static acr_status provision(acr_jni_call *call, acr_provision_options options)
{
    acr_provision_report report = {0};
    acr_status status = call->failure ? call->failure : acr_reader_provision(HANDLE, &options, &report, &call->detail);
    give_report(call, &report);
    return status;
}

BIND(provisionOpen, (SELF, jobjectArray keys, jintArray options),
     open_provision(call, provision_options(call, keys, options)));
BIND(provisionClose, (SELF), DONE(acr_provision_close(HANDLE)));
BIND(provisionNext, (SELF, jbyteArray reply), acr_provision_next(HANDLE, IN(reply), REPLY(ACR_MAX_PROVISION_MESSAGE)));
BIND(provisionGetReport, (SELF), get_report(call));
BIND(readerRelay, (SELF, jbyteArray request), acr_reader_relay(HANDLE, IN(request), REPLY(ACR_MAX_PROVISION_MESSAGE)));
BIND(readerProvision, (SELF, jobjectArray keys, jintArray options),
     provision(call, provision_options(call, keys, options)));
