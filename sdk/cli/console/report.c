/* Errors, warnings and notes. */
#include <stdarg.h>
#include <string.h>

#include "sdk/cli/console/cli.h"
#include "sdk/cli/session/connect.h"

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format, va_list arguments)
{
    char text[2048];
    vsnprintf(text, sizeof text, format, arguments);
    fflush(stdout); /* keeps the order where both go to one place */
    fputs(prefix, stderr);
    acr_out_escape(stderr, text, strlen(text));
    fputc('\n', stderr);
}

#define PRINT_LINE(prefix, format)                                                                                     \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        print_line(prefix, format, arguments);                                                                         \
        va_end(arguments);                                                                                             \
    } while (0)

void acr_cli_report(const char *format, ...)
{
    PRINT_LINE("acrkit: ", format);
}

void acr_cli_warn(const char *format, ...)
{
    PRINT_LINE("acrkit: warning: ", format);
}

void acr_cli_note(const char *format, ...)
{
    PRINT_LINE("", format);
}

void acr_cli_report_usage(const acr_cli *cli, const char *format, ...)
{
    PRINT_LINE("acrkit: ", format);
    acr_cli_note("Try 'acrkit %s%s--help'.", cli->command ? cli->command->name : "", cli->command ? " " : "");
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
