#include "sdk/base/tests/vectors.h"

#include <stdio.h>
#include <string.h>

#include "sdk/base/bytes.h"

/* As strsep(), which Windows lacks. */
static char *cut(char **rest, const char *separators)
{
    char *piece = *rest;
    *rest = piece ? strpbrk(piece, separators) : NULL;
    if (*rest)
        *(*rest)++ = '\0';
    return piece;
}

void acr_test_table_load(const char *name, acr_test_table *table)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", ACRKIT_VECTORS, name);
    memset(table, 0, sizeof *table);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_in_range(fread(table->text, 1, sizeof table->text, file), 1, sizeof table->text - 1);
    fclose(file);

    bool past_heading = false;
    for (char *rest = table->text, *line; (line = cut(&rest, "\r\n"));) {
        if (!*line || *line == '#')
            continue;
        if (past_heading) {
            assert_true(table->rows < ACR_COUNT(table->cells));
            for (size_t column = 0; column < ACR_COUNT(*table->cells); column++)
                table->cells[table->rows][column] = cut(&line, "\t");
            table->rows++;
        }
        past_heading = true;
    }
}
