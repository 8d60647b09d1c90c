#include <acrkit/atr.h>

#include "sdk/base/bytes.h"
#include "sdk/slot/iso7816/iso7816.h"
#include "sdk/slot/iso7816/rate.h"

enum { DIRECT = 0x3B, INVERSE = 0x3F, GLOBAL = 15 };
enum { TA, TB, TC, TD };

typedef struct parser {
    acr_cursor cursor;
    acr_atr *atr;
    uint8_t seen[16]; /* for each T, which of TA, TB and TC it has had: only the first of each counts */
    bool needs_check;
} parser;

static void take_early_byte(acr_atr *atr, unsigned group, unsigned letter, uint8_t value)
{
    if (group == 1 && letter == TA)
        atr->fi_di = value;
    if (group == 1 && letter == TC)
        atr->guard_time = value;
    if (group == 2 && letter == TC)
        atr->wi = value;
    if (group == 2 && letter == TA) {
        atr->specific = true;
        atr->protocol = value & 0x0F;
        atr->implicit = value & 0x10;
        atr->fixed_mode = value & 0x80;
    }
}

static void take_protocol_byte(acr_atr *atr, unsigned protocol, unsigned letter, uint8_t value)
{
    if (protocol == 1 && letter == TA)
        atr->ifsc = value;
    if (protocol == 1 && letter == TB) {
        atr->bwi = value >> 4;
        atr->cwi = value & 0x0F;
    }
    if (protocol == 1 && letter == TC)
        atr->crc = value & 1;
    if (protocol == GLOBAL && letter == TA) {
        atr->clock_stop = value >> 6;
        atr->classes = value & 0x07;
    }
    if (protocol == GLOBAL && letter == TB)
        atr->spu = value;
}

/* `indicator` is T0 or the TD before this group. */
static void take_group(parser *p, unsigned group, uint8_t indicator)
{
    unsigned protocol = indicator & 0x0FU;
    for (unsigned letter = TA; letter <= TC; letter++) {
        const uint8_t *value = indicator & 0x10U << letter ? acr_cursor_take(&p->cursor, 1) : NULL;
        if (value && group <= 2) {
            take_early_byte(p->atr, group, letter, *value);
        } else if (value && !(p->seen[protocol] & 1U << letter)) {
            p->seen[protocol] |= (uint8_t)(1U << letter);
            take_protocol_byte(p->atr, protocol, letter, *value);
        }
    }
}

static void take_interface_bytes(parser *p, uint8_t indicator)
{
    for (unsigned group = 1;; group++) {
        take_group(p, group, indicator);
        const uint8_t *td = indicator & 0x10U << TD ? acr_cursor_take(&p->cursor, 1) : NULL;
        if (!td)
            return;
        indicator = *td;
        uint8_t protocol = indicator & 0x0F;
        p->needs_check |= protocol != 0;
        if (protocol != GLOBAL && !p->atr->protocols && !p->atr->specific)
            p->atr->protocol = protocol;
        if (protocol != GLOBAL)
            p->atr->protocols |= (uint16_t)(1U << protocol);
    }
}

static acr_atr_fault take_all(const uint8_t *bytes, size_t length, acr_atr *atr)
{
    if (length && bytes[0] != DIRECT && bytes[0] != INVERSE)
        return ACR_ATR_BAD_START;
    parser p = {.cursor = acr_cursor_over(bytes, length), .atr = atr};
    atr->inverse = acr_cursor_byte(&p.cursor) == INVERSE;
    uint8_t t0 = acr_cursor_byte(&p.cursor);
    take_interface_bytes(&p, t0);
    atr->historical_length = (uint8_t)acr_min_size(t0 & 0x0FU, p.cursor.left);
    acr_cursor_copy(&p.cursor, atr->historical, atr->historical_length);
    if (p.cursor.overrun || atr->historical_length != (t0 & 0x0F))
        return ACR_ATR_TRUNCATED;
    if (p.needs_check && !acr_cursor_take(&p.cursor, 1))
        return ACR_ATR_NO_CHECK_BYTE;
    if (p.cursor.left || length > ACR_MAX_ATR)
        return ACR_ATR_TOO_LONG;
    return p.needs_check && acr_xor_sum(bytes + 1, length - 1) ? ACR_ATR_BAD_CHECK_BYTE : ACR_ATR_SOUND;
}

acr_status acr_atr_parse(const uint8_t *bytes, size_t length, acr_atr *atr)
{
    if (!atr || (length && !bytes))
        return ACR_ERR_ARG;
    *atr = (acr_atr){.fi_di = ACR_DEFAULT_FI_DI, .wi = 10, .ifsc = 32, .bwi = 4, .cwi = 13};
    atr->fault = take_all(bytes, length, atr);
    if (!atr->protocols)
        atr->protocols = 1;
    atr->f = acr_rate_f(atr->fi_di);
    atr->d = acr_rate_d(atr->fi_di);
    atr->max_khz = acr_rate_max_khz(atr->fi_di);
    return atr->fault == ACR_ATR_SOUND ? ACR_OK : ACR_ERR_ATR;
}

const char *acr_atr_fault_text(acr_atr_fault fault)
{
    static const char *const texts[] = {
        [ACR_ATR_SOUND] = "well formed",
        [ACR_ATR_BAD_START] = "the first byte is neither 3B nor 3F",
        [ACR_ATR_TRUNCATED] = "it ends too soon",
        [ACR_ATR_NO_CHECK_BYTE] = "the check byte is missing",
        [ACR_ATR_BAD_CHECK_BYTE] = "the check byte is wrong",
        [ACR_ATR_TOO_LONG] = "it has extra bytes",
    };
    return (size_t)fault < ACR_COUNT(texts) ? texts[fault] : "unknown fault";
}
