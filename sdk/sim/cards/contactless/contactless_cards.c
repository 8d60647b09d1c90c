#include "sdk/sim/cards/contactless/tag.h"
#include "sdk/sim/cards/desfire/desfire.h"

const acr_sim_card_kind *const acr_sim_contactless_cards[] = {
    &acr_sim_classic_mini,       &acr_sim_classic_1k,    &acr_sim_classic_4k,    &acr_sim_ultralight,
    &acr_sim_ultralight_c,       &acr_sim_iso14443_a,    &acr_sim_iso14443_b,    &acr_sim_desfire,
    &acr_sim_ndef_type2,         &acr_sim_ndef_type4,    &acr_sim_felica,        &acr_sim_ultralight_ev1_48,
    &acr_sim_ultralight_ev1_128, &acr_sim_ntag213,       &acr_sim_ntag215,       &acr_sim_ntag216,
    &acr_sim_ndef_type3,         &acr_sim_ndef_type4_v1, &acr_sim_desfire_keyed, NULL};
