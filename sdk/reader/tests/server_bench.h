/* A provisioning server and a virtual reader's vault, with the test as the phone between them. There is no audio. */
#ifndef ACR_TEST_SERVER_BENCH_H
#define ACR_TEST_SERVER_BENCH_H

#include "sdk/reader/tests/keyring.h"
#include "sdk/sim/tests/phone.h"

typedef struct acr_bench {
    acr_provision *server;
    acr_envelope request; /* its length is 0 once the run has ended */
    acr_status status;
    acr_provision_report report;
    acr_sim_vault vault;
    unsigned sent[256];      /* requests, by type */
    const uint8_t *seal_key; /* if set, the server is saved, closed and resumed before each reply */
} acr_bench;

/* Opens the server, and takes its first request. */
void acr_bench_begin(acr_bench *self, acr_provision_options options);

/* Each hands the server a reply, and takes its next request. NULL is a reply that never comes. */
void acr_bench_give(acr_bench *self, const acr_envelope *reply);
void acr_bench_give_answer(acr_bench *self, const char *hex);
void acr_bench_give_failure(acr_bench *self, acr_status status);

/* Hands the request to the vault, and returns the reply for the server. */
acr_envelope acr_bench_deliver(acr_bench *self);

/* Relays one request faithfully. */
void acr_bench_relay(acr_bench *self);

/* Relays faithfully up to a request of this type; false if the run ends first. */
bool acr_bench_run_to(acr_bench *self, uint8_t type);

/* Relays faithfully to the end, and closes the server. */
acr_status acr_bench_finish(acr_bench *self);

/* For acr_provision_options.random: `context` points to a byte, which is raised by one and fills the number. */
acr_status acr_bench_counted_random(void *context, uint8_t *bytes, size_t length);

#endif
