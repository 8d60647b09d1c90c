/* The highest KSN seen from each reader, to notice a swipe that comes twice. */
#ifndef ACR_CLI_KSN_HISTORY_H
#define ACR_CLI_KSN_HISTORY_H

#include <acrkit/keys.h>

/* A hash table. It starts as zeros. */
typedef struct acr_cli_ksn_history {
    struct acr_cli_ksn_entry *entries;
    size_t capacity, count;
} acr_cli_ksn_history;

/* The bits of a KSN that name its reader. */
uint64_t acr_cli_ksn_reader(const uint8_t ksn[ACR_KSN_SIZE]);

/* Notes a reader's counter, and says in `rose` whether it is above all its earlier ones. False if memory runs out. */
bool acr_cli_ksn_history_add(acr_cli_ksn_history *history, uint64_t reader, uint32_t counter, bool *rose);

void acr_cli_ksn_history_free(acr_cli_ksn_history *history);

#endif
