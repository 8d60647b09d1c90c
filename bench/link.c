#include "bench/link.h"

#include <acrkit/contact.h>
#include <acrkit/contactless.h>
#include <acrkit/memory.h>
#include <acrkit/reader.h>
#include <acrkit/sim.h>
#include <stdio.h>

#include "bench/waking.h"
#include "dsp/line.h"
#include "sdk/base/bytes.h"
#include "sdk/frames/frame.h"

static const double wake_target_s = 1.2, overhead_target = 0.15;

/* `count` exchanges with messages of these lengths. */
typedef struct needed {
    unsigned count, request, answer;
} needed;

typedef struct whole_read {
    const char *model;
    acr_kind kind;
    needed frames[6];
} whole_read;

/* The fewest exchanges that the manual allows, from an unpowered card, with one to be sure of which card it is.
 * Message headers: CCID 10, contactless 2 or 1. */
static const whole_read whole_reads[] = {
    /* Power on; ask the slot; select the type; read 255 bytes and 1, as a length of 00 is not documented. */
    {"acr32", ACR_KIND_SLE4442, {{1, 10, 16}, {1, 10, 10}, {1, 16, 12}, {1, 15, 267}, {1, 15, 13}}},
    /* Poll; read the UID; load the key; then in each sector authenticate, read three blocks, and read the trailer. */
    {"acr35", ACR_KIND_CLASSIC_1K, {{1, 3, 21}, {1, 7, 7}, {1, 13, 3}, {16, 12, 3}, {16, 7, 51}, {16, 7, 19}}},
};

static double wire_seconds(const whole_read *read, acr_bit_rate bit_rate)
{
    unsigned bytes = 0;
    for (const needed *row = read->frames; row < read->frames + ACR_COUNT(read->frames); row++)
        bytes += row->count * (row->request + row->answer + 2 * ACR_FRAME_OVERHEAD);
    return bytes * (10 + acr_line_stop_bits(bit_rate)) / acr_bit_rate_hz(bit_rate);
}

static acr_status connect_to(const char *model, const char *card, acr_bit_rate bit_rate, acr_sim **sim,
                             acr_reader **reader)
{
    char spec[64];
    snprintf(spec, sizeof spec, "%s,card=%s,rate=%d", model, card, (int)bit_rate);
    acr_reader_options options = {.size = sizeof options, .bit_rate = bit_rate};
    acr_status status = acr_sim_open(spec, sim, NULL);
    return status == ACR_OK ? acr_sim_connect(*sim, &options, reader) : status;
}

static double seconds(const acr_reader *reader)
{
    return (double)acr_reader_time_ms(reader) / 1000;
}

static bool bench_wake(acr_bit_rate bit_rate)
{
    acr_sim *sim = NULL;
    acr_reader *reader = NULL;
    acr_reader_status answer;
    acr_status status = connect_to("acr31", "none", bit_rate, &sim, &reader);
    if (status == ACR_OK)
        status = acr_reader_get_status(reader, &answer);
    double asleep = seconds(reader);
    if (status == ACR_OK)
        status = acr_reader_get_status(reader, &answer);
    printf("Asleep to first answer, %7g bit/s: %.3f s (target %.1f); awake %.3f s. %s\n", acr_bit_rate_hz(bit_rate),
           asleep, wake_target_s, seconds(reader) - asleep, acr_strerror(status));
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status == ACR_OK && asleep < wake_target_s;
}

static bool bench_read(const whole_read *read, acr_bit_rate bit_rate)
{
    static const uint8_t factory_key[] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    bool contact = acr_kind_slot(read->kind) == ACR_SLOT_CONTACT;
    acr_memory_options options = {.size = sizeof options, .code = factory_key, .code_length = sizeof factory_key};
    acr_sim *sim = NULL;
    acr_reader *reader = NULL;
    acr_card *card = NULL;
    uint8_t data[1024];
    acr_status status = connect_to(read->model, acr_kind_name(read->kind), bit_rate, &sim, &reader);
    if (status == ACR_OK)
        status = contact ? acr_contact_open(reader, NULL, &card) : acr_contactless_open(reader, NULL, &card);
    double start = seconds(reader);
    if (status == ACR_OK)
        status = acr_memory_read(card, read->kind, 0, data, acr_kind_size(read->kind), contact ? NULL : &options, NULL);
    double taken = seconds(reader) - start, wire = wire_seconds(read, bit_rate);
    printf("Whole %-9s %7g bit/s: %.3f s, needed frames %.3f s, %+.1f%% (target %.0f%%). %s\n",
           acr_kind_name(read->kind), acr_bit_rate_hz(bit_rate), taken, wire, 100 * (taken / wire - 1),
           100 * overhead_target, acr_strerror(status));
    acr_card_close(card);
    acr_reader_close(reader);
    acr_sim_close(sim);
    return status == ACR_OK && taken <= wire * (1 + overhead_target);
}

int bench_link(void)
{
    static const acr_bit_rate rates[] = {ACR_BIT_RATE_2756, ACR_BIT_RATE_10000};
    int missed = 0;
    for (size_t i = 0; i < ACR_COUNT(rates); i++) {
        missed += !bench_wake(rates[i]);
        for (size_t j = 0; j < ACR_COUNT(whole_reads); j++)
            missed += !bench_read(&whole_reads[j], rates[i]);
    }
    return missed + bench_waking();
}
