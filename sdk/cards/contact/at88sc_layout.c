#include "sdk/cards/contact/at88sc_layout.h"

static const acr_at88sc_chip at88sc153 = {
    .type = ACR_TYPE_AT88SC153,
    .page = 8,
    .sets = 2,
    .zone_size = 64,
    .configuration = 0xC0,
    .access = 0x0C,
    .set_shift = 3,
    .passwords = 0x30,
    .fuses = {.ins = 4, .p1p2 = 0x00},
};

static const acr_at88sc_chip at88sc1608 = {
    .type = ACR_TYPE_AT88SC1608,
    .page = 16,
    .sets = 8,
    .zone_size = 256,
    .configuration = 0x800,
    .access = 0x10,
    .set_shift = 2,
    .passwords = 0x40,
    .fuses = {.ins = 1, .p1p2 = 0x80},
};

const acr_at88sc_chip *acr_at88sc_chip_of(acr_kind kind)
{
    return kind == ACR_KIND_AT88SC153 ? &at88sc153 : &at88sc1608;
}

acr_at88sc_target acr_at88sc_locate(const acr_at88sc_chip *c, uint32_t address)
{
    if (c == &at88sc153)
        return (acr_at88sc_target){(uint8_t)(address / c->zone_size), (uint16_t)(address % c->zone_size)};
    return (acr_at88sc_target){address >= c->configuration, (uint16_t)(address % c->configuration)};
}

acr_status acr_at88sc_fetch(acr_card *card, const acr_at88sc_chip *c, acr_at88sc_target at, uint8_t *out, size_t length)
{
    return acr_sync_fetch(card, c->type, ACR_SYNC_READ | at.ins, at.p1p2, out, length);
}

bool acr_at88sc_is_password(acr_kind kind, uint32_t password)
{
    uint32_t role = password & ~(uint32_t)ACR_AT88SC_SET_MASK;
    bool named = (role == ACR_PASSWORD_WRITE || role == ACR_PASSWORD_READ) &&
                 (password & ACR_AT88SC_SET_MASK) < acr_at88sc_chip_of(kind)->sets;
    return acr_kind_is_at88sc(kind) && (named || password == ACR_PASSWORD_SECURE_CODE);
}

uint32_t acr_at88sc_spell_out(acr_kind kind, uint32_t password)
{
    return password == ACR_PASSWORD_SECURE_CODE ? ACR_PASSWORD_WRITE + acr_at88sc_chip_of(kind)->sets - 1U : password;
}

/* Each set is a counter and a write password, then a counter and a read password. */
uint32_t acr_at88sc_counter_offset(acr_kind kind, uint32_t password)
{
    uint32_t set = acr_at88sc_spell_out(kind, password) & ACR_AT88SC_SET_MASK;
    return acr_at88sc_chip_of(kind)->passwords + ACR_AT88SC_SET_SIZE * set +
           (password & ACR_PASSWORD_READ ? ACR_AT88SC_SET_SIZE / 2 : 0);
}
