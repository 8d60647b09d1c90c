#include "sdk/io/smartcard/choices.h"

#include <stdio.h>
#include <string.h>

#include "sdk/support/detail.h"

void acr_choices_add(acr_choices *choices, const char *name, unsigned rank)
{
    size_t used = strlen(choices->names);
    snprintf(choices->names + used, sizeof choices->names - used, "%s%s", used ? ", " : "", name);
    if (rank > choices->best_rank) {
        choices->best_rank = rank;
        choices->best = choices->count;
        choices->tied = 0;
    }
    choices->tied += rank && rank == choices->best_rank;
    choices->count++;
}

acr_status acr_choices_settle(const acr_choices *choices, const char *kind, const char *wanted, acr_detail *detail)
{
    if (!choices->count)
        return acr_fail(detail, ACR_ERR_NO_DEVICE, "no %s reader was found; check that it is plugged in", kind);
    if (!choices->tied)
        return acr_fail(detail, ACR_ERR_NO_DEVICE, "no %s reader fits '%s'; there is: %s", kind, wanted,
                        choices->names);
    if (choices->tied > 1)
        return acr_fail(detail, ACR_ERR_ARG, "several %s readers fit; name one of: %s", kind, choices->names);
    return ACR_OK;
}
