/* The virtual processor cards: one application behind different ATRs, and the habits of a T=0 card. */
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contact/mcu.h"
#include "sdk/sim/cards/emv/emv.h"

enum { GET_RESPONSE = 0xC0, ENVELOPE = 0xC2, SHORT_DATA = 256 };

typedef struct variant {
    bool t0; /* answers with 61xx and 6Cxx */
    size_t atr_length;
    uint8_t atr[ACR_MAX_ATR];
} variant;

typedef struct session {
    acr_mcu_session application;
    size_t pending_at, pending_end; /* the response that GET RESPONSE fetches, without its status word */
    size_t enveloped;
    uint8_t pending[ACR_MAX_RESPONSE], envelope[ACR_MAX_APDU];
} session;

static void format(acr_sim_card *card)
{
    acr_mcu_format((acr_mcu_stored *)card->stored);
}

static size_t reset(acr_sim_card *card, uint8_t atr[ACR_MAX_ATR])
{
    const variant *v = card->kind->variant;
    memcpy(atr, v->atr, v->atr_length);
    return v->atr_length;
}

static size_t run(acr_sim_card *card, const acr_apdu *apdu, uint8_t *response)
{
    return acr_mcu_run((acr_mcu_stored *)card->stored, &((session *)card->session)->application, apdu, response);
}

static unsigned with_count(unsigned sw1, size_t count)
{
    return sw1 << 8 | (count < SHORT_DATA ? (unsigned)count : 0);
}

static size_t give_pending(session *s, size_t count, uint8_t *response)
{
    memcpy(response, s->pending + s->pending_at, count);
    s->pending_at += count;
    size_t left = s->pending_end - s->pending_at;
    return acr_sim_sw(response, count, left ? with_count(0x61, left) : acr_load_be(s->pending + s->pending_end, 2));
}

static size_t get_response(session *s, const acr_apdu *apdu, uint8_t *response)
{
    size_t left = s->pending_end - s->pending_at;
    if (!left)
        return acr_sim_sw(response, 0, 0x6985);
    if (!apdu->expected || apdu->expected > left)
        return acr_sim_sw(response, 0, with_count(0x6C, left));
    return give_pending(s, apdu->expected, response);
}

/* T=0 carries data one way in each command, and exactly as much as P3 says. */
static size_t run_t0(acr_sim_card *card, const acr_apdu *apdu, bool took_data, uint8_t *response)
{
    session *s = card->session;
    size_t length = s->pending_end = run(card, apdu, s->pending) - 2;
    s->pending_at = 0;
    if (took_data || !length)
        return give_pending(s, 0, response);
    if (apdu->extended || length == apdu->expected)
        return give_pending(s, acr_min_size(length, SHORT_DATA), response);
    s->pending_end = 0;
    return acr_sim_sw(response, 0, with_count(0x6C, length));
}

/* Collects a long APDU, and runs it at the empty ENVELOPE that ends it. */
static size_t envelope(acr_sim_card *card, const acr_apdu *part, uint8_t *response)
{
    session *s = card->session;
    size_t length = s->enveloped;
    s->enveloped = 0;
    if (part->data_length > sizeof s->envelope - length)
        return acr_sim_sw(response, 0, 0x6700);
    if (part->data_length) {
        memcpy(s->envelope + length, part->data, part->data_length);
        s->enveloped = length + part->data_length;
        return acr_sim_sw(response, 0, 0x9000);
    }
    acr_apdu apdu;
    return acr_apdu_parse(s->envelope, length, &apdu) ? run_t0(card, &apdu, true, response)
                                                      : acr_sim_sw(response, 0, 0x6700);
}

static size_t transmit(acr_sim_card *card, const uint8_t *command, size_t length, uint8_t *response)
{
    session *s = card->session;
    acr_apdu apdu;
    if (!acr_apdu_parse(command, length, &apdu))
        return acr_sim_sw(response, 0, acr_mcu_knows(apdu.ins) ? 0x6700 : 0x6D00);
    if (!((const variant *)card->kind->variant)->t0)
        return run(card, &apdu, response);
    if (apdu.ins == ENVELOPE)
        return envelope(card, &apdu, response);
    s->enveloped = 0;
    return apdu.ins == GET_RESPONSE ? get_response(s, &apdu, response)
                                    : run_t0(card, &apdu, apdu.data_length, response);
}

/* No interface bytes: T=0 at the default rate. */
static const variant t0 = {.t0 = true, .atr_length = 4, .atr = {0x3B, 0x02, 0x14, 0x50}};
/* T=1 with F=512 and D=32, an IFSC of 128, and an LRC. */
static const variant t1 = {.atr_length = 14,
                           .atr = {0x3B, 0x96, 0x96, 0x81, 0x31, 0x80, 0x45, 'a', 'c', 'r', 'k', 'i', 't', 0x73}};
/* T=1 with the default IFSC of 32, a CRC, and 3 V only. */
static const variant t1_crc = {.atr_length = 8, .atr = {0x3B, 0x80, 0x81, 0xC1, 0x01, 0x1F, 0x02, 0xDC}};
/* T=0 first and then T=1, with F=372 and D=12, and an IFSC of 254. */
static const variant dual = {.t0 = true, .atr_length = 7, .atr = {0x3B, 0x90, 0x18, 0x80, 0x11, 0xFE, 0xE7}};

#define MCU_CARD(card_name, card_variant)                                                                              \
    &(const acr_sim_card_kind)                                                                                         \
    {                                                                                                                  \
        .name = (card_name), .interface = ACR_SIM_MCU, .variant = &(card_variant),                                     \
        .stored_size = sizeof(acr_mcu_stored), .session_size = sizeof(session), .format = format, .reset = reset,      \
        .transmit = transmit                                                                                           \
    }

const acr_sim_card_kind *const acr_sim_mcu_cards[] = {
    MCU_CARD("mcu-t0", t0),     MCU_CARD("mcu-t1", t1), MCU_CARD("mcu-t1-crc", t1_crc),
    MCU_CARD("mcu-dual", dual), &acr_sim_emv,           NULL,
};
