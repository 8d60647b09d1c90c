#include "sdk/cards/desfire/tests/desfire_bench.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/sim/cards/desfire/desfire.h"

const acr_desfire_way acr_desfire_ways[WAYS] = {
    [LEGACY_WAY] = {.aid = 0x10, .type = ACR_DESFIRE_2K3DES, .legacy = true},
    [ISO_WAY] = {.aid = 0x10, .type = ACR_DESFIRE_2K3DES},
    [THREE_KEY_WAY] = {.aid = 0x20, .type = ACR_DESFIRE_3K3DES},
    [AES_WAY] = {.aid = 0x30, .type = ACR_DESFIRE_AES},
};

/* The reader's own commands, such as the one for the UID, are neither counted nor spoilt. */
static acr_status transmit(void *context, const uint8_t *command, size_t command_length, uint8_t *response,
                           size_t capacity, size_t *response_length)
{
    acr_desfire_bench *bench = context;
    acr_desfire_fault *fault = &bench->fault;
    bool for_card = command[0] != 0xFF, spoilt = for_card && fault->countdown && --fault->countdown == 0;
    bench->exchanges += for_card;
    if (spoilt && !fault->reaches_card)
        return fault->status;
    size_t length = bench->chip.kind->transmit(&bench->chip, command, command_length, bench->answer);
    if (spoilt && fault->status != ACR_OK)
        return fault->status;
    if (spoilt)
        bench->answer[fault->flipped_byte] ^= 0x02;
    return acr_bytes_give(bench->answer, length, response, capacity, response_length);
}

static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *atr_length)
{
    acr_sim_card *chip = &((acr_desfire_bench *)context)->chip;
    memset(chip->session, 0, chip->kind->session_size);
    *atr_length = chip->kind->reset(chip, atr);
    return ACR_OK;
}

int acr_desfire_bench_setup(void **state)
{
    const acr_sim_card_kind *kind = &acr_sim_desfire_keyed;
    acr_desfire_bench *bench = *state = test_calloc(1, sizeof *bench);
    bench->chip.kind = kind;
    bench->chip.stored = test_malloc(kind->stored_size);
    bench->chip.session = test_malloc(kind->session_size);
    kind->format(&bench->chip);
    acr_card_transport transport = {.size = sizeof transport,
                                    .context = bench,
                                    .slot = ACR_SLOT_CONTACTLESS,
                                    .transmit = transmit,
                                    .power_on = power_on};
    assert_ok(acr_card_open(&transport, &bench->card));
    assert_ok(acr_card_power_on(bench->card));
    return 0;
}

int acr_desfire_bench_teardown(void **state)
{
    acr_desfire_bench *bench = *state;
    acr_card_close(bench->card);
    test_free(bench->chip.stored);
    test_free(bench->chip.session);
    test_free(bench);
    return 0;
}

acr_desfire_key acr_desfire_bench_key(const acr_desfire_way *way, unsigned number)
{
    acr_desfire_key key = {.type = way->type};
    for (unsigned i = 0; i < sizeof key.bytes; i++)
        key.bytes[i] = (uint8_t)(0x10 * number + i);
    return key;
}

void acr_desfire_bench_enter(acr_card *card, const acr_desfire_way *way, uint8_t number)
{
    acr_desfire_key key = acr_desfire_bench_key(way, number);
    acr_desfire_options options = {.size = sizeof options, .legacy = way->legacy};
    assert_ok(acr_desfire_select_application(card, way->aid));
    assert_ok(acr_desfire_authenticate(card, number, &key, &options));
}
