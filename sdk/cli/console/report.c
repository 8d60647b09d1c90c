#include "sdk/cli/console/report.h"

#include <stdarg.h>
#include <string.h>

#include "sdk/cli/console/secrets.h"

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format, va_list arguments)
{
    char raw[2048], text[sizeof raw];
    vsnprintf(raw, sizeof raw, format, arguments);
    acr_cli_hide_secrets(raw, text, sizeof text);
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
