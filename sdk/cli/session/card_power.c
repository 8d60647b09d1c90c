#include "sdk/cli/session/card_power.h"

#include <acrkit/contact.h>
#include <acrkit/contactless.h>

#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"
#include "sdk/cli/session/failure.h"

enum { LONGEST_WAIT_S = 24 * 60 * 60, POLL_INTERVAL_MS = 100 };

int acr_cli_wait_seconds(const acr_cli *cli, uint32_t *seconds)
{
    *seconds = 0;
    return acr_cli_number(cli, "wait", 1, LONGEST_WAIT_S, seconds);
}

static acr_status wait_and_power(acr_card *card, uint32_t timeout_ms)
{
    acr_status status = acr_contactless_wait(card, timeout_ms, POLL_INTERVAL_MS);
    if (status != ACR_ERR_UNSUPPORTED) /* any other slot, PC/SC's too, says when it has a card */
        return status;
    status = acr_contact_wait(card, true, timeout_ms);
    return status == ACR_OK ? acr_card_power_on(card) : status;
}

int acr_cli_power_card(const acr_cli *cli, acr_card *card, uint32_t wait_s)
{
    acr_status status = acr_card_power_on(card);
    if (status == ACR_ERR_NO_CARD && !wait_s)
        return acr_cli_fail("there is no card; present one first, or add --wait SECONDS");
    if (status != ACR_ERR_NO_CARD)
        return acr_cli_check(cli, status, "power the card");
    acr_cli_note("Waiting for a card; Ctrl-C stops.");
    status = wait_and_power(card, 1000 * wait_s);
    if (status == ACR_ERR_TIMEOUT)
        return acr_cli_fail("no card was presented within %u s", (unsigned)wait_s);
    return acr_cli_check(cli, status, "wait for a card");
}
