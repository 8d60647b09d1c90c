/* Where things are on an AT88SC153 or AT88SC1608. */
#ifndef ACR_CARDS_AT88SC_LAYOUT_H
#define ACR_CARDS_AT88SC_LAYOUT_H

#include <acrkit/at88sc.h>

#include "sdk/cards/contact/code.h"

enum { ACR_AT88SC_ALL_FUSES = ACR_AT88SC_FAB | ACR_AT88SC_CMA | ACR_AT88SC_PER, ACR_AT88SC_SET_MASK = 0x0F };
enum { ACR_AT88SC_SET_SIZE = 8 };

/* What a command is aimed at: the low bits of its instruction, and its P1 and P2. */
typedef struct acr_at88sc_target {
    uint8_t ins;
    uint16_t p1p2;
} acr_at88sc_target;

/* From the memory maps in the two chips' data sheets. */
typedef struct acr_at88sc_chip {
    uint8_t type;           /* of SELECT_CARD_TYPE */
    uint8_t page;           /* the bytes that one write may cover */
    uint8_t sets;           /* of passwords */
    uint16_t zone_size;     /* of each user zone */
    uint16_t configuration; /* the address of the configuration zone, which follows the user zones */
    uint8_t access;         /* the offset in it of the access registers, one for each user zone */
    uint8_t set_shift;      /* the lowest bit of the set's number in an access register */
    uint8_t passwords;      /* the offset in the configuration zone of the first set */
    acr_at88sc_target fuses;
} acr_at88sc_chip;

static inline bool acr_kind_is_at88sc(acr_kind kind)
{
    return kind == ACR_KIND_AT88SC153 || kind == ACR_KIND_AT88SC1608;
}

const acr_at88sc_chip *acr_at88sc_chip_of(acr_kind kind);
acr_at88sc_target acr_at88sc_locate(const acr_at88sc_chip *c, uint32_t address);
acr_status acr_at88sc_fetch(acr_card *card, const acr_at88sc_chip *c, acr_at88sc_target at, uint8_t *out,
                            size_t length);

/* False also for a kind of another family. */
bool acr_at88sc_is_password(acr_kind kind, uint32_t password);

/* Names a password as ACR_PASSWORD_READ or ACR_PASSWORD_WRITE plus the number of its set. The secure code, which has a
 * name of its own, is one of these too. */
uint32_t acr_at88sc_spell_out(acr_kind kind, uint32_t password);

/* The offset of a password's counter within the configuration zone. The password follows its counter. */
uint32_t acr_at88sc_counter_offset(acr_kind kind, uint32_t password);

#endif
