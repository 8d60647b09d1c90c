/* The native methods of BankCard and Tlv. */
#include <acrkit/emv.h>
#include <acrkit/tlv.h>

#include "bindings/java/jni/call.h"

static void give_object(acr_jni_call *call, const acr_tlv *object)
{
    NUMBERS(object->tag, object->constructed);
    BYTES(object->value, object->length);
}

static acr_status parse(acr_jni_call *call, const uint8_t *bytes, size_t length)
{
    acr_tlv_cursor cursor = acr_tlv_begin(bytes, length);
    for (acr_tlv object; !call->failure && acr_tlv_next(&cursor, &object);)
        give_object(call, &object);
    return cursor.status;
}

static acr_status find(acr_jni_call *call, const uint8_t *bytes, size_t length, uint32_t tag)
{
    acr_tlv object;
    if (acr_tlv_find(bytes, length, tag, &object))
        give_object(call, &object);
    return ACR_OK;
}

BIND_STATIC(Tlv_nativeParse, (CALL, jbyteArray bytes), parse(call, IN(bytes)));
BIND_STATIC(Tlv_nativeFind, (CALL, jbyteArray bytes, jint tag), find(call, IN(bytes), tag));

static void give_application(acr_jni_call *call, const acr_emv_application *application)
{
    BYTES(application->aid, application->aid_length);
    TEXT(application->label);
    NUMBERS(application->priority);
}

static acr_status list(acr_jni_call *call)
{
    acr_emv_application applications[ACR_EMV_MAX_APPLICATIONS];
    size_t count = 0;
    acr_status status = acr_emv_list_applications(CARD, applications, ACR_EMV_MAX_APPLICATIONS, &count);
    for (size_t i = 0; status == ACR_OK && i < count; i++)
        give_application(call, &applications[i]);
    return status;
}

static acr_status read_account(acr_jni_call *call, const uint8_t *aid, size_t aid_length)
{
    acr_emv_options options = {.size = sizeof options, .aid = aid, .aid_length = aid_length, .reveal = true};
    acr_emv_account *account = acr_jni_allocate(call, sizeof *account); /* wiped when the call ends */
    acr_status status = call->failure ? call->failure : acr_emv_read(CARD, &options, account);
    if (status != ACR_OK)
        return status;
    give_application(call, &account->application);
    TEXT(account->pan);
    status = acr_pan_mask(account->pan, account->pan, sizeof account->pan);
    TEXT(account->pan);
    TEXT(account->expiry);
    return status;
}

BIND_STATIC(BankCard_nativeList, (CALL), list(call));
BIND_STATIC(BankCard_nativeRead, (CALL, jbyteArray aid), read_account(call, IN(aid)));
