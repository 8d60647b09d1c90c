#include "sdk/cards/tests/bare_tag.h"

#include <stdlib.h>
#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contactless/tag.h"
#include "sdk/sim/spec.h"

static acr_bare_tag only;

static bool is_gone(const acr_bare_tag *tag)
{
    return tag->pull_at && tag->commands >= tag->pull_at;
}

static acr_status transmit(void *context, const uint8_t *command, size_t length, uint8_t *response, size_t capacity,
                           size_t *response_length)
{
    static uint8_t answer[ACR_MAX_RESPONSE];
    acr_bare_tag *tag = context;
    bool disturbed = ++tag->commands == tag->disturb_at;
    size_t size = disturbed || is_gone(tag) ? 0 : tag->chip.kind->transmit(&tag->chip, command, length, answer);
    return acr_bytes_give(answer, size ? size : acr_sim_sw(answer, 0, ACR_SIM_FAILED), response, capacity,
                          response_length);
}

/* The MIFARE key slots are the reader's, so they outlive the tag's reset. */
static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *atr_length)
{
    acr_bare_tag *tag = context;
    acr_sim_key_slots *keys = acr_sim_classic_key_slots(&tag->chip), kept = keys ? *keys : (acr_sim_key_slots){0};
    tag->polls++;
    if (is_gone(tag))
        return ACR_ERR_NO_CARD;
    memset(tag->session, 0, sizeof tag->session);
    if (keys)
        *keys = kept;
    *atr_length = tag->chip.kind->reset(&tag->chip, atr);
    return ACR_OK;
}

static void close_only(void)
{
    acr_card_close(only.card);
}

acr_bare_tag *acr_bare_tag_new(const char *kind)
{
    if (only.card)
        close_only();
    else
        atexit(close_only);
    only = (acr_bare_tag){.chip = {.kind = acr_sim_find_card(kind), .stored = only.stored, .session = only.session}};
    assert_true(only.chip.kind->stored_size <= sizeof only.stored &&
                only.chip.kind->session_size <= sizeof only.session);
    only.chip.kind->format(&only.chip);
    acr_card_transport transport = {.size = sizeof transport,
                                    .context = &only,
                                    .slot = ACR_SLOT_CONTACTLESS,
                                    .transmit = transmit,
                                    .power_on = power_on};
    assert_ok(acr_card_open(&transport, &only.card));
    acr_bare_tag_present(&only);
    return &only;
}

void acr_bare_tag_present(acr_bare_tag *tag)
{
    tag->pull_at = tag->disturb_at = 0;
    assert_ok(acr_card_power_on(tag->card));
    tag->commands = tag->polls = 0;
}

void acr_bare_tag_set(acr_bare_tag *tag, size_t address, const char *hex)
{
    acr_test_bytes bytes = acr_test_hex(hex);
    memcpy(tag->stored + address, bytes.bytes, bytes.length);
    acr_bare_tag_present(tag);
}
