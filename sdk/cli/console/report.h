/* Errors, warnings and notes, on stderr. Each is one sentence without a full stop or newline, and is escaped for the
 * terminal. */
#ifndef ACR_CLI_REPORT_H
#define ACR_CLI_REPORT_H

#include "sdk/cli/console/cli.h"

#define ACR_CLI_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

ACR_CLI_PRINTF(2) void acr_cli_report_usage(const acr_cli *cli, const char *format, ...);
ACR_CLI_PRINTF(1) void acr_cli_report(const char *format, ...);
ACR_CLI_PRINTF(1) void acr_cli_warn(const char *format, ...);

/* For prompts and progress. */
ACR_CLI_PRINTF(1) void acr_cli_note(const char *format, ...);

/* These print, and have the exit status as their value. Macros, so that static analysis sees that value. */
#define acr_cli_usage(cli, ...) (acr_cli_report_usage(cli, __VA_ARGS__), ACR_EXIT_USAGE)
#define acr_cli_fail(...) (acr_cli_report(__VA_ARGS__), ACR_EXIT_FAILED)

#endif
