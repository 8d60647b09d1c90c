/* NDEF on virtual tags whose memory may hold anything: containers, TLVs, directories, trailers and attributes.
 * The first byte picks the tag, the next two the length of a message, and the rest is laid over a formatted tag's
 * memory by XOR. A message that was written must read back, and no byte but data may change. */
#include <acrkit/memory.h>
#include <acrkit/ndef.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/sim/cards/contactless/tag.h"

enum { KIND_COUNT = 10, LARGEST = 4096, SERIAL_NUMBER = 10 };

static const acr_sim_card_kind *const kinds[KIND_COUNT] = {
    &acr_sim_ultralight, &acr_sim_ultralight_c, &acr_sim_ultralight_ev1_48, &acr_sim_ultralight_ev1_128,
    &acr_sim_ntag213,    &acr_sim_ntag215,      &acr_sim_classic_mini,      &acr_sim_classic_4k,
    &acr_sim_ndef_type3, &acr_sim_ndef_type4_v1};

static acr_status transmit(void *context, const uint8_t *command, size_t length, uint8_t *response, size_t capacity,
                           size_t *response_length)
{
    static uint8_t answer[ACR_MAX_RESPONSE];
    acr_sim_card *tag = context;
    size_t size = tag->kind->transmit(tag, command, length, answer);
    return acr_bytes_give(answer, size ? size : acr_sim_sw(answer, 0, ACR_SIM_FAILED), response, capacity,
                          response_length);
}

static acr_status power_on(void *context, uint8_t atr[ACR_MAX_ATR], size_t *length)
{
    acr_sim_card *tag = context;
    memset(tag->session, 0, tag->kind->session_size);
    *length = tag->kind->reset(tag, atr);
    return ACR_OK;
}

static void check_only_data_changed(const acr_sim_card *tag, const uint8_t *before)
{
    acr_area area;
    acr_kind kind = acr_kind_from_name(tag->kind->name);
    for (uint32_t at = 0; acr_kind_get_area(kind, at, &area) == ACR_OK; at += area.length)
        if (area.flags && memcmp(tag->stored + at, before + at, area.length) != 0)
            abort();
}

static void use(acr_card *card, const acr_sim_card *tag, size_t length)
{
    static uint8_t before[LARGEST], message[LARGEST] = {0xC5}, found[LARGEST];
    size_t found_length = 0;
    memcpy(before, tag->stored, tag->kind->stored_size);
    acr_ndef_read(card, found, sizeof found, &found_length);
    acr_store_be(message + 2, 4, (uint32_t)length - 6);
    if (acr_ndef_write(card, message, length, NULL) == ACR_OK &&
        (acr_ndef_read(card, found, sizeof found, &found_length) != ACR_OK || found_length != length ||
         memcmp(found, message, length) != 0))
        abort();
    check_only_data_changed(tag, before);
    acr_ndef_format_irreversibly(card);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    acr_cursor input = acr_cursor_over(data, size);
    const acr_sim_card_kind *kind = kinds[acr_cursor_byte(&input) % KIND_COUNT];
    size_t length = acr_cursor_be(&input, 2) % LARGEST;
    acr_sim_card tag = {.kind = kind, .stored = malloc(kind->stored_size), .session = malloc(kind->session_size)};
    acr_card_transport transport = {.size = sizeof transport,
                                    .context = &tag,
                                    .slot = ACR_SLOT_CONTACTLESS,
                                    .transmit = transmit,
                                    .power_on = power_on};
    acr_card *card = NULL;
    if (!tag.stored || !tag.session || acr_card_open(&transport, &card) != ACR_OK)
        abort();
    kind->format(&tag);
    acr_ndef_format_irreversibly(card);
    for (size_t at = kind->interface == ACR_SIM_FELICA ? 0 : SERIAL_NUMBER; at < kind->stored_size; at++)
        tag.stored[at] ^= acr_cursor_byte(&input);
    acr_card_power_on(card);
    use(card, &tag, length);
    acr_card_close(card);
    free(tag.stored);
    free(tag.session);
    return 0;
}
