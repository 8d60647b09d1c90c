/* Kinds of card, and the contact memory families. */
#include <acrkit/at88sc.h>
#include <acrkit/at88sc10x.h>
#include <acrkit/i2c.h>
#include <acrkit/sle4404.h>
#include <acrkit/sle4428.h>
#include <acrkit/sle4436.h>
#include <acrkit/sle4442.h>

#include "bindings/java/jni/call.h"

static acr_status get_area(acr_jni_call *call, jint kind, jint address)
{
    acr_area area;
    acr_status status = acr_kind_get_area(kind, address, &area);
    if (status != ACR_OK)
        return status;
    NUMBERS(area.start, area.length, area.flags);
    return TEXT(area.name);
}

BIND(kindName, (SELF, jint kind), TEXT(acr_kind_name(kind)));
BIND(kindSize, (SELF, jint kind), NUMBERS(acr_kind_size(kind)));
BIND(kindCodeLength, (SELF, jint kind), NUMBERS(acr_kind_code_length(kind)));
BIND(kindGetArea, (SELF, jint kind, jint address), get_area(call, kind, address));

static acr_status guess_kind(acr_jni_call *call)
{
    size_t length;
    const uint8_t *atr = acr_card_atr(CARD, &length);
    return NUMBERS(acr_kind_from_atr(acr_card_slot(CARD), atr, length));
}

BIND(cardGuessKind, (SELF), guess_kind(call));
BIND(memorySelect, (SELF, jint kind), acr_memory_select(CARD, kind));

static acr_status then_tries(acr_jni_call *call, acr_status status)
{
    return status ? status : NUMBERS(*TRIES);
}

BIND(i2cSelectPageSize, (SELF, jint kind, jint size), acr_i2c_select_page_size(CARD, kind, size));

BIND(sle4442ReadTries, (SELF), then_tries(call, acr_sle4442_read_tries(CARD, TRIES)));
BIND(sle4442ReadProtection, (SELF), acr_sle4442_read_protection(CARD, OUT(ACR_SLE4442_PROTECTABLE / 8)));
BIND(sle4442Protect, (SELF, jint kind, jint address, jbyteArray expected),
     acr_sle4442_protect_irreversibly(CARD, kind, address, IN(expected)));
BIND(sle4442PresentCode, (SELF, jbyteArray code, jint allow),
     acr_sle4442_present_code(CARD, FIXED(code, ACR_SLE4442_CODE_LENGTH), allow, TRIES));
BIND(sle4442ChangeCode, (SELF, jbyteArray code), acr_sle4442_change_code(CARD, FIXED(code, ACR_SLE4442_CODE_LENGTH)));

BIND(sle4428ReadTries, (SELF), then_tries(call, acr_sle4428_read_tries(CARD, TRIES)));
BIND(sle4428ReadProtection, (SELF, jint address, jint count),
     acr_sle4428_read_protection(CARD, address, count, SIZED_OUT(((uint32_t)count + 7) / 8)));
BIND(sle4428Protect, (SELF, jint kind, jint address, jbyteArray expected),
     acr_sle4428_protect_irreversibly(CARD, kind, address, IN(expected)));
BIND(sle4428PresentCode, (SELF, jbyteArray code, jint allow),
     acr_sle4428_present_code(CARD, FIXED(code, ACR_SLE4428_CODE_LENGTH), allow, TRIES));
BIND(sle4428ChangeCode, (SELF, jbyteArray code), acr_sle4428_change_code(CARD, FIXED(code, ACR_SLE4428_CODE_LENGTH)));

BIND(sle4436Write, (SELF, jint kind, jint address, jbyte value, jint mode),
     acr_sle4436_write_irreversibly(CARD, kind, address, value, mode));
BIND(sle4436PresentCode, (SELF, jbyteArray code, jint allow),
     then_tries(call, acr_sle4436_present_code_irreversibly(CARD, FIXED(code, ACR_SLE4436_CODE_LENGTH), allow, TRIES)));
BIND(sle4436Authenticate, (SELF, jint kind, jint key, jint clocks, jbyteArray challenge),
     acr_sle4436_authenticate(CARD, kind, key, clocks, FIXED(challenge, ACR_SLE4436_CHALLENGE_LENGTH),
                              OUT(ACR_SLE4436_CERTIFICATE_LENGTH)));

BIND(sle4404EraseScratchPad, (SELF, jint address), acr_sle4404_erase_scratch_pad(CARD, address));
BIND(sle4404ReadTries, (SELF), then_tries(call, acr_sle4404_read_tries(CARD, TRIES)));
BIND(sle4404PresentCode, (SELF, jbyteArray code, jint allow),
     acr_sle4404_present_code(CARD, FIXED(code, ACR_SLE4404_USER_CODE_LENGTH), allow, TRIES));
BIND(sle4404EraseMemory, (SELF, jbyteArray code, jint allow),
     then_tries(call, acr_sle4404_erase_memory_irreversibly(CARD, FIXED(code, ACR_SLE4404_MEMORY_CODE_LENGTH), allow,
                                                            TRIES)));

static acr_status read_fuses(acr_jni_call *call, jint kind)
{
    uint32_t intact;
    acr_status status = acr_at88sc_read_fuses(CARD, kind, &intact);
    return status ? status : NUMBERS(intact);
}

BIND(at88scRead, (SELF, jint kind, jint zone, jint offset, jint length),
     acr_at88sc_read(CARD, kind, zone, offset, SIZED_OUT(length)));
BIND(at88scWrite, (SELF, jint kind, jint zone, jint offset, jbyteArray data, jint allow),
     acr_at88sc_write(CARD, kind, zone, offset, IN(data), allow));
BIND(at88scReadFuses, (SELF, jint kind), read_fuses(call, kind));
BIND(at88scBlowFuse, (SELF, jint kind, jint fuse), acr_at88sc_blow_fuse_irreversibly(CARD, kind, fuse));
BIND(at88scReadTries, (SELF, jint kind, jint password),
     then_tries(call, acr_at88sc_read_tries(CARD, kind, password, TRIES)));
BIND(at88scPresentCode, (SELF, jint kind, jint password, jbyteArray code, jint allow),
     acr_at88sc_present_code(CARD, kind, password, FIXED(code, ACR_AT88SC_PASSWORD_LENGTH), allow, TRIES));
BIND(at88scChangeCode, (SELF, jint kind, jint password, jbyteArray code),
     acr_at88sc_change_code(CARD, kind, password, FIXED(code, ACR_AT88SC_PASSWORD_LENGTH)));
BIND(at88scInitializeAuthentication, (SELF, jint kind, jbyteArray random, jint allow),
     acr_at88sc_initialize_authentication(CARD, kind, FIXED(random, ACR_AT88SC_CHALLENGE_LENGTH), allow));
BIND(at88scVerifyAuthentication, (SELF, jint kind, jbyteArray challenge),
     acr_at88sc_verify_authentication(CARD, kind, FIXED(challenge, ACR_AT88SC_CHALLENGE_LENGTH), TRIES));

BIND(at88sc10xEraseWord, (SELF, jint kind, jint address, jint allow),
     acr_at88sc10x_erase_word(CARD, kind, address, allow));
BIND(at88sc10xKeyLength, (SELF, jint kind, jint zone), NUMBERS(acr_at88sc10x_key_length(kind, zone)));
BIND(at88sc10xEraseZone, (SELF, jint kind, jint zone, jbyteArray key),
     acr_at88sc10x_erase_zone(CARD, kind, zone, IN(key)));
BIND(at88sc10xEraseCountedZone, (SELF, jint kind, jint zone, jbyteArray key, jint allow),
     then_tries(call, acr_at88sc10x_erase_zone_irreversibly(CARD, kind, zone, IN(key), allow, TRIES)));
BIND(at88sc10xReadTries, (SELF), then_tries(call, acr_at88sc10x_read_tries(CARD, TRIES)));
BIND(at88sc10xPresentCode, (SELF, jbyteArray code, jint allow),
     acr_at88sc10x_present_code(CARD, FIXED(code, ACR_AT88SC10X_CODE_LENGTH), allow, TRIES));
BIND(at88sc10xChangeCode, (SELF, jbyteArray code),
     acr_at88sc10x_change_code(CARD, FIXED(code, ACR_AT88SC10X_CODE_LENGTH)));
BIND(at88sc10xBlowFuse, (SELF, jint kind, jint fuse), acr_at88sc10x_blow_fuse_irreversibly(CARD, kind, fuse));
