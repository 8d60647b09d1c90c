/* Writes the tables that bash completion reads, from the commands' descriptors. */
#include <string.h>

#include "sdk/cli/commands/commands.h"
#include "sdk/cli/console/help.h"
#include "sdk/cli/console/parse.h"
#include "sdk/cli/manual/manual.h"

static void put_options(FILE *stream, const acr_cli_option *option)
{
    for (; option && option->name; option++) {
        const char *equals = option->value ? "=" : "";
        int length = option->value ? (int)strcspn(option->value, " '") : 0;
        fprintf(stream, " --%s%s%.*s", option->name, equals, length, option->value ? option->value : "");
        if (option->letter)
            fprintf(stream, " -%c%s%.*s", option->letter, equals, length, option->value ? option->value : "");
    }
}

static void put_command(FILE *stream, const acr_cli_command *command)
{
    fprintf(stream, "    %s)\n        options+='", command->name);
    for (size_t i = 0; i < ACR_CLI_MAX_TABLES; i++)
        put_options(stream, command->options[i]);
    bool takes_file = command->max_arguments && strstr(command->usage, "FILE");
    fprintf(stream, "'\n        argument='%s'\n        ;;\n",
            command->words ? command->words
            : takes_file   ? "FILE"
                           : "");
}

void acr_manual_write_completion_tables(FILE *stream)
{
    fputs("\n_acrkit_tables() {\n    options='", stream);
    put_options(stream, acr_cli_global_options);
    fputs("'\n    argument='", stream);
    for (const acr_cli_command *const *command = acr_cli_commands; *command; command++)
        fprintf(stream, "%s|", (*command)->name);
    fputs("help'\n    case $1 in\n", stream);
    for (const acr_cli_command *const *command = acr_cli_commands; *command; command++)
        put_command(stream, *command);
    fputs("    esac\n}\n", stream);
}
