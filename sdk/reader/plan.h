/* Provisioning options, checked and turned into a list of injections. */
#ifndef ACR_READER_PLAN_H
#define ACR_READER_PLAN_H

#include <acrkit/provision.h>

#include "crypto/injection.h"

typedef struct acr_plan {
    uint8_t master_key[ACR_KEY_SIZE];
    acr_injection steps[ACR_INJECTION_KINDS]; /* a new master key is the last */
    size_t count;
    unsigned attempts;
    bool name_any_key;
    acr_status (*random)(void *context, uint8_t *bytes, size_t length);
    void *random_context;
} acr_plan;

/* Wipe `plan` afterwards, whatever the result. */
acr_status acr_plan_make(const acr_provision_options *options, acr_plan *plan, acr_detail *detail);

/* The key that a report would call `which`; NULL if the plan has none. */
const uint8_t *acr_plan_key(const acr_plan *plan, acr_key_held which);

#endif
