/* A handle straight on a virtual tag, with no reader or modem between, for tests that try very many cases. */
#ifndef ACR_TEST_BARE_TAG_H
#define ACR_TEST_BARE_TAG_H

#include "sdk/base/tests/testing.h"
#include "sdk/sim/card.h"

typedef struct acr_bare_tag {
    acr_card *card; /* powered */
    acr_sim_card chip;
    uint8_t stored[4096];
    _Alignas(max_align_t) uint8_t session[128];
    unsigned commands, polls;
    unsigned pull_at;    /* not 0: the tag is gone from this command on */
    unsigned disturb_at; /* not 0: this command fails with 63 00, unheard by the tag */
} acr_bare_tag;

/* A tag of this kind as from the factory. Each call replaces the one before, and the last is freed at exit. */
acr_bare_tag *acr_bare_tag_new(const char *kind);

/* Presents the tag afresh, with its counts at zero and no fault to come. */
void acr_bare_tag_present(acr_bare_tag *tag);

/* Puts bytes into its memory behind the chip's back, and presents it afresh. */
void acr_bare_tag_set(acr_bare_tag *tag, size_t address, const char *hex);

#endif
