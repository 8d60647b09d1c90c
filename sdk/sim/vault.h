/* A virtual reader's keys, and its half of provisioning. */
#ifndef ACR_SIM_VAULT_H
#define ACR_SIM_VAULT_H

#include <acrkit/reader.h>

#include "crypto/authentication.h"
#include "crypto/dukpt.h"
#include "sdk/frames/frame.h"

/* What outlives power. Bytes alone, so a state file stores it as it is, and any contents are safe to load. */
typedef struct acr_sim_vault_memory {
    uint8_t master_key[ACR_KEY_SIZE];
    uint8_t aes_key[ACR_KEY_SIZE];
    uint8_t custom_id[ACR_CUSTOM_ID_SIZE];
    uint8_t dukpt_on;
    uint8_t track_options;
    uint8_t challenges[4]; /* how many so far, high byte first: runs that share a state file never repeat one */
    uint8_t dukpt_loaded;
    acr_dukpt_device dukpt;
} acr_sim_vault_memory;

typedef struct acr_sim_vault {
    acr_sim_vault_memory memory; /* may change in any call below but _end_session */
    uint32_t seed;
    bool challenged, authenticated;
    acr_auth auth;
} acr_sim_vault;

/* The factory's state. */
void acr_sim_vault_init(acr_sim_vault *vault, uint32_t seed);

/* Answers 70 to 76, FB, 6A, 6B and FC; false for any other type. */
bool acr_sim_vault_handle(acr_sim_vault *vault, const acr_message *request, acr_message *answer);

/* On sleep and on the wake tone. */
void acr_sim_vault_end_session(acr_sim_vault *vault);

/* Success if DUKPT has a key to give; else the Result code that says why not. */
uint8_t acr_sim_vault_dukpt_result(const acr_sim_vault *vault);

#endif
