/* Where things are on an AT88SC153 or AT88SC1608. */
#ifndef ACR_CARDS_AT88SC_H
#define ACR_CARDS_AT88SC_H

#include <acrkit/at88sc.h>

#include "sdk/cards/contact/code.h"

enum { ACR_AT88SC_ALL_FUSES = ACR_AT88SC_FAB | ACR_AT88SC_CMA | ACR_AT88SC_PER, ACR_AT88SC_SET_MASK = 0x0F };

/* What a command is aimed at: the low bits of its instruction, and its P1 and P2. */
typedef struct acr_at88sc_target {
    uint8_t ins;
    uint16_t p1p2;
} acr_at88sc_target;

typedef struct acr_at88sc_chip {
    uint8_t type, page, sets;
    uint16_t zone_size, configuration;
    uint8_t access, set_shift, passwords; /* the access registers, their set's lowest bit, and the password area */
    acr_at88sc_target fuses;
    const acr_area_row *map;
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

/* The password as its role plus its set, even if it is the secure code. */
uint32_t acr_at88sc_spell_out(acr_kind kind, uint32_t password);

/* Within the configuration zone. The password follows its counter. */
uint32_t acr_at88sc_counter_offset(acr_kind kind, uint32_t password);

#endif
