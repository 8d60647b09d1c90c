#include "sdk/cli/explain/masks.h"

#include <string.h>
#include <strings.h>

#include "sdk/cli/console/report.h"
#include "sdk/cli/console/values.h"

enum { BITS = 4, ALL = (1 << BITS) - 1 };

static const char *const option_names[BITS] = {"encrypted1", "encrypted2", "masked1", "masked2"};
static const char *const error_names[BITS] = {"start sentinel", "end sentinel", "LRC", "parity"};

static void show(acr_out *out, const char *key, const char *const names[BITS], unsigned mask)
{
    const char *set[BITS] = {0};
    size_t count = 0;
    for (size_t bit = 0; bit < BITS; bit++)
        if (mask >> bit & 1)
            set[count++] = names[bit];
    acr_out_list(out, key, set, count);
}

void acr_cli_show_track_options(acr_out *out, const char *key, unsigned options)
{
    show(out, key, option_names, options);
}

void acr_cli_show_track_errors(acr_out *out, const char *key, unsigned errors)
{
    show(out, key, error_names, errors);
}

/* A name may be shortened as long as it ends with the track's number: "masked2" to "m2", and "encrypted1" to "1". */
static unsigned option_named(const char *word, size_t length)
{
    if (length == 3 && strncasecmp(word, "all", length) == 0)
        return ALL;
    for (size_t bit = 0; bit < BITS; bit++) {
        const char *name = option_names[bit];
        if (word[length - 1] == name[strlen(name) - 1] && length <= strlen(name) &&
            strncasecmp(word, name, length - 1) == 0)
            return 1U << bit;
    }
    return 0;
}

int acr_cli_track_options(const acr_cli *cli, const char *name, unsigned *options)
{
    const char *list = acr_cli_value(cli, name);
    if (!list)
        return ACR_EXIT_OK;
    unsigned mask = 0;
    bool known = true;
    for (size_t length; *(list += strspn(list, ", ")); list += length) {
        length = strcspn(list, ", ");
        known = known && option_named(list, length);
        mask |= option_named(list, length);
    }
    if (!known || !mask)
        return acr_cli_usage(cli, "--%s takes all, or some of encrypted1, encrypted2, masked1 and masked2", name);
    *options = mask;
    return ACR_EXIT_OK;
}
