/* Choosing one reader from those that fit a name, and telling the user about the others. */
#ifndef ACR_IO_CHOICES_H
#define ACR_IO_CHOICES_H

#include <acrkit/base.h>

/* Starts as zeros. */
typedef struct acr_choices {
    unsigned best_rank; /* 0 while nothing fits */
    size_t best, tied;  /* the index of the first of that rank, and how many have it */
    size_t count;
    char names[320];
} acr_choices;

/* `rank` is 0 for a reader that does not fit; the higher, the better it does. */
void acr_choices_add(acr_choices *choices, const char *name, unsigned rank);

/* ACR_OK if one reader is best. `kind` is such as "USB", and `wanted` may be empty. */
acr_status acr_choices_settle(const acr_choices *choices, const char *kind, const char *wanted, acr_detail *detail);

#endif
