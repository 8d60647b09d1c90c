/* CCID from both ends. The first byte chooses a virtual reader and card; the rest is records of a length and bytes.
 * They go to that reader as requests, and to the host as that reader's answers. */
#include <acrkit/acr40.h>
#include <acrkit/sim_usb.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "sdk/base/bytes.h"
#include "sdk/slot/ccid/ccid_message.h"

enum { SEQUENCE = 6 };

typedef struct tape {
    acr_cursor records;
    uint8_t sequence;
} tape;

/* A record's own length field and sequence number count from the right ones, or few would get past the header. */
static size_t next_record(tape *t, uint8_t out[256])
{
    size_t length = acr_cursor_byte(&t->records);
    acr_cursor_copy(&t->records, out, length);
    if (length >= ACR_CCID_HEADER) {
        out[1] = (uint8_t)(out[1] + length - ACR_CCID_HEADER);
        out[SEQUENCE] ^= t->sequence;
    }
    return length;
}

static acr_status write_bulk(void *context, const uint8_t *data, size_t length, uint32_t timeout_ms)
{
    if (length < ACR_CCID_HEADER || !timeout_ms)
        abort();
    ((tape *)context)->sequence = data[SEQUENCE];
    return ACR_OK;
}

static acr_status read_bulk(void *context, uint8_t *data, size_t capacity, size_t *length, uint32_t timeout_ms)
{
    tape *t = context;
    uint8_t record[256];
    if (!capacity || !timeout_ms)
        abort();
    if (!t->records.left)
        return ACR_ERR_NO_DEVICE;
    return acr_bytes_give(record, acr_min_size(next_record(t, record), capacity), data, capacity, length);
}

static void use(acr_card *card)
{
    static const uint8_t short_apdu[] = {0x00, 0xB0, 0, 0, 0}, long_apdu[7 + 300] = {0x80, 0xEC, 0, 0, 0, 0x01, 0x2C};
    uint8_t response[300];
    char firmware[32];
    size_t length;
    acr_card_power_on(card);
    acr_card_transmit(card, short_apdu, sizeof short_apdu, response, sizeof response, &length);
    acr_card_transmit(card, long_apdu, sizeof long_apdu, response, sizeof response, &length);
    acr_contact_get_parameters(card, &(acr_contact_parameters){0});
    acr_contact_get_info(card, &(acr_contact_info){0});
    acr_acr40_get_firmware(card, firmware, sizeof firmware);
    acr_acr40_get_button(card, &(bool){false});
    acr_contact_reset_parameters(card);
    acr_card_transmit(card, short_apdu, sizeof short_apdu, response, sizeof response, &length);
}

static void answer_the_host(acr_sim *sim, tape t)
{
    uint8_t descriptors[128];
    acr_ccid_transport transport = {
        .size = sizeof transport, .context = &t, .descriptors = descriptors, .write = write_bulk, .read = read_bulk};
    acr_sim_usb_get_descriptors(sim, descriptors, sizeof descriptors, &transport.descriptors_length);
    acr_card *card;
    if (acr_ccid_open(&transport, NULL, &card) == ACR_OK)
        use(card);
    acr_card_close(card);
}

static void ask_the_reader(acr_sim *sim, tape t)
{
    while (t.records.left) {
        uint8_t bytes[512];
        size_t length;
        acr_ccid_message answer;
        acr_sim_usb_write(sim, bytes, next_record(&t, bytes));
        while (acr_sim_usb_read(sim, bytes, sizeof bytes, &length) == ACR_OK)
            if (!acr_ccid_parse(bytes, length, &answer))
                abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const models[] = {"acr38", "acr39", "acr40t", "acr32-usb"};
    static const char *const cards[] = {"mcu-t0", "mcu-t1", "mcu-t1-crc", "mcu-dual"};
    tape t = {acr_cursor_over(data, size), 0};
    uint8_t choice = acr_cursor_byte(&t.records);
    char spec[40];
    snprintf(spec, sizeof spec, "%s,card=%s", models[choice & 3], cards[choice >> 2 & 3]);
    acr_sim *sim;
    if (acr_sim_open(spec, &sim, NULL) != ACR_OK)
        abort();
    answer_the_host(sim, t);
    ask_the_reader(sim, t);
    acr_sim_close(sim);
    return 0;
}
