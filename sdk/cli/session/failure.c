#include "sdk/cli/session/failure.h"

#include <acrkit/contact.h>

#include "sdk/cli/console/interrupt.h"
#include "sdk/cli/console/report.h"

const char *acr_cli_driver_failure(const acr_cli *cli, acr_detail *detail)
{
    bool failed = (cli->open.pipe && acr_pipe_check(cli->open.pipe, detail) != ACR_OK) ||
                  (cli->open.sound_card && acr_sound_card_check(cli->open.sound_card, detail) != ACR_OK);
    return failed ? detail->text : NULL;
}

int acr_cli_check(const acr_cli *cli, acr_status status, const char *doing)
{
    if (status == ACR_OK)
        return ACR_EXIT_OK;
    if (status == ACR_ERR_SLOT && acr_card_slot_error(cli->open.card) != ACR_SLOT_ERROR_NONE)
        return acr_cli_fail("cannot %s: the slot reports %s", doing,
                            acr_slot_error_text(acr_card_slot_error(cli->open.card)));
    acr_detail detail;
    const char *cause = acr_cli_interrupted() ? "interrupted" : acr_cli_driver_failure(cli, &detail);
    if (cause && status == ACR_ERR_OUTCOME_UNKNOWN)
        return acr_cli_fail("cannot %s: %s. %s", doing, cause, acr_strerror(status));
    if (!cause && status == ACR_ERR_NO_ANSWER)
        return acr_cli_fail("cannot %s: %s; run acrkit doctor", doing, acr_strerror(status));
    return acr_cli_fail("cannot %s: %s", doing, cause ? cause : acr_strerror(status));
}

int acr_cli_check_detail(acr_status status, const acr_detail *detail)
{
    if (status == ACR_OK)
        return ACR_EXIT_OK;
    return acr_cli_fail("%s", acr_cli_interrupted() ? "interrupted" : detail->text);
}

int acr_cli_check_running(const acr_cli *cli)
{
    if (acr_cli_interrupted())
        return acr_cli_fail("interrupted");
    return cli->out.error ? ACR_EXIT_FAILED : ACR_EXIT_OK; /* main() names the cause */
}
