/* What a command is, and what the program does for it.
 *
 * commands/NAME.c defines `const acr_cli_command acr_cli_command_NAME`; the build lists those files.
 * A function here that returns int gives an exit status, and has printed the error if that is not ACR_EXIT_OK. */
#ifndef ACR_CLI_H
#define ACR_CLI_H

#include <acrkit/card.h>
#include <acrkit/pipe.h>
#include <acrkit/recorder.h>
#include <acrkit/sim.h>
#include <acrkit/sound_card.h>
#include <acrkit/sound_file.h>

#include "sdk/cli/console/output.h"

enum { ACR_EXIT_OK = 0, ACR_EXIT_FAILED = 1, ACR_EXIT_USAGE = 2 };

typedef struct acr_cli acr_cli;

/* A table of options ends with a row of zeros. */
typedef struct acr_cli_option {
    const char *name;  /* without the dashes */
    const char *value; /* NULL for a flag; else its name in the help, such as "N" or "FILE", or the choices: "on|off" */
    const char *help;  /* one or two sentences, without the last full stop */
    char letter;       /* a short form, if any */
    bool repeats;      /* may be given more than once; see acr_cli_value_at() */
} acr_cli_option;

enum { ACR_CLI_MAX_TABLES = 6, ACR_CLI_ANY_NUMBER = 1 << 30 };

typedef struct acr_cli_command {
    const char *name;
    const char *summary;     /* for the list of commands */
    const char *usage;       /* what follows the name; one line for each form */
    const char *description; /* optional paragraphs, one a line; lines that start with a space are shown as they are */
    const char *words;       /* optional, for completion: the choices for the first argument, as "read|write" */
    size_t min_arguments, max_arguments;
    const acr_cli_option *options[ACR_CLI_MAX_TABLES]; /* its own table, and shared ones such as those in settings.h */
    int (*run)(acr_cli *cli);
} acr_cli_command;

/* All commands in order of name, then NULL. */
extern const acr_cli_command *const acr_cli_commands[];

/* --reader, --json, --record, --help and --version, which every command takes. */
extern const acr_cli_option acr_cli_global_options[];

typedef struct acr_cli_given {
    const acr_cli_option *option;
    const char *value;
} acr_cli_given;

/* What connect.h has opened. */
typedef struct acr_cli_handles {
    acr_sim *sim;
    acr_pipe *pipe;
    acr_sound_card *sound_card;
    acr_recorder *recorder;
    acr_reader *reader;
    acr_card *card;
    acr_sound_file *recording;
} acr_cli_handles;

struct acr_cli {
    const acr_cli_command *command;
    const char **arguments; /* the words that are neither options nor the command's name */
    size_t argument_count;
    acr_out out;

    acr_cli_given *given;
    size_t given_count;
    acr_cli_handles open;
    bool recorded;
};

/* Messages, on stderr. Each is one sentence without a full stop or newline, and is escaped for the terminal. */

#define ACR_CLI_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

ACR_CLI_PRINTF(2) void acr_cli_report_usage(const acr_cli *cli, const char *format, ...);
ACR_CLI_PRINTF(1) void acr_cli_report(const char *format, ...);
ACR_CLI_PRINTF(1) void acr_cli_warn(const char *format, ...);

/* For prompts and progress. */
ACR_CLI_PRINTF(1) void acr_cli_note(const char *format, ...);

/* These print, and have the exit status as their value. Macros, so that static analysis sees that value. */
#define acr_cli_usage(cli, ...) (acr_cli_report_usage(cli, __VA_ARGS__), ACR_EXIT_USAGE)
#define acr_cli_fail(...) (acr_cli_report(__VA_ARGS__), ACR_EXIT_FAILED)

/* ACR_EXIT_OK for ACR_OK. Otherwise prints "cannot DOING: cause", where the cause is Ctrl-C, what the pipe or sound
 * card reported, or else acr_strerror(). `doing` is such as "read the status". */
int acr_cli_check(const acr_cli *cli, acr_status status, const char *doing);

/* The same for a call that filled in a detail, which is printed as it is. */
int acr_cli_check_detail(acr_status status, const acr_detail *detail);

/* Options, by name. Those that store a value leave it alone when the option is absent: set the default first. */

bool acr_cli_has(const acr_cli *cli, const char *name);

/* NULL if absent. */
const char *acr_cli_value(const acr_cli *cli, const char *name);
const char *acr_cli_value_at(const acr_cli *cli, const char *name, size_t index);

/* A usage error if absent. */
int acr_cli_require(const acr_cli *cli, const char *name);

/* A usage error if both are present. */
int acr_cli_exclude(const acr_cli *cli, const char *name, const char *other);

/* The place of the value among the option's choices, from 0. The parser has refused any other value. */
int acr_cli_choice(const acr_cli *cli, const char *name, int if_absent);

/* Decimal, or hex with 0x or h. */
int acr_cli_number(const acr_cli *cli, const char *name, uint32_t min, uint32_t max, uint32_t *value);
int acr_cli_real(const acr_cli *cli, const char *name, double min, double max, double *value);

/* `min` to `max` bytes of hex, given directly or as @FILE or env:NAME. Errors never show the value, so this serves for
 * keys and codes: wipe `out` after use. `length` is 0 if the option is absent, and may be NULL. */
int acr_cli_hex(const acr_cli *cli, const char *name, size_t min, size_t max, uint8_t *out, size_t *length);

/* The same for any word, such as an argument. `what` names it in errors: "APDU 2". */
int acr_cli_parse_number(const acr_cli *cli, const char *what, const char *word, uint32_t min, uint32_t max,
                         uint32_t *value);
int acr_cli_parse_hex(const acr_cli *cli, const char *what, const char *word, size_t min, size_t max, uint8_t *out,
                      size_t *length);

/* Whether Ctrl-C or a termination signal has come. It also ends blocking calls on the reader and card. */
bool acr_cli_interrupted(void);

/* For long loops: fails once interrupted, or once the output can no longer be written. */
int acr_cli_check_running(const acr_cli *cli);

#endif
