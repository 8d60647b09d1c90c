#include "sdk/reader/injections.h"

#include "sdk/frames/messages.h"

static const acr_injection_messages messages[ACR_INJECTION_KINDS] = {
    [ACR_INJECT_AES_KEY] = {.set = ACR_ASK_SET_AES_KEY},
    [ACR_INJECT_CUSTOM_ID] = {.set = ACR_ASK_SET_CUSTOM_ID,
                              .get = ACR_ASK_CUSTOM_ID,
                              .got = ACR_GOT_CUSTOM_ID,
                              .got_length = ACR_INJECTED_ID_SIZE},
    [ACR_INJECT_DUKPT_KEY] = {.set = ACR_ASK_INIT_DUKPT},
    [ACR_INJECT_TRACK_OPTIONS] = {.set = ACR_ASK_SET_TRACK_OPTIONS,
                                  .get = ACR_ASK_TRACK_OPTIONS,
                                  .got = ACR_GOT_TRACK_OPTIONS,
                                  .got_length = ACR_TRACK_FLAGS},
    [ACR_INJECT_DUKPT_OPTION] = {.set = ACR_ASK_SET_DUKPT_OPTION,
                                 .get = ACR_ASK_DUKPT_OPTION,
                                 .got = ACR_GOT_DUKPT_OPTION,
                                 .got_length = 1},
    [ACR_INJECT_MASTER_KEY] = {.set = ACR_ASK_SET_MASTER_KEY},
};

const acr_injection_messages *acr_injection_messages_of(acr_injection_kind kind)
{
    return &messages[kind];
}

acr_injection_kind acr_injection_set_by(uint8_t type)
{
    acr_injection_kind kind = 0;
    while (kind < ACR_INJECTION_KINDS && messages[kind].set != type)
        kind++;
    return kind;
}

acr_injection_kind acr_injection_got_by(uint8_t type)
{
    acr_injection_kind kind = 0;
    while (kind < ACR_INJECTION_KINDS && (!type || messages[kind].get != type))
        kind++;
    return kind;
}

bool acr_provision_shape_of(uint8_t type, acr_provision_shape *shape)
{
    acr_injection_kind set = acr_injection_set_by(type), got = acr_injection_got_by(type);
    if (type == ACR_ASK_CHALLENGE)
        *shape =
            (acr_provision_shape){.length = 1, .answer_type = ACR_GOT_CHALLENGE, .answer_length = 1 + ACR_NONCE_SIZE};
    else if (type == ACR_ASK_AUTHENTICATE)
        *shape = (acr_provision_shape){
            .length = 1 + ACR_RESPONSE_SIZE, .answer_type = ACR_GOT_PROOF, .answer_length = 1 + ACR_NONCE_SIZE};
    else if (set != ACR_INJECTION_KINDS)
        *shape = (acr_provision_shape){
            .length = 1 + acr_injection_size(set), .answer_type = ACR_GOT_RESULT, .answer_length = 2};
    else if (got != ACR_INJECTION_KINDS)
        *shape = (acr_provision_shape){
            .length = 1, .answer_type = messages[got].got, .answer_length = 1 + (size_t)messages[got].got_length};
    else
        return false;
    return true;
}
