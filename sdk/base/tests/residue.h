/* Finding secrets that a call has left behind: on the stack below its caller, and in the heap blocks that it freed.
 *
 *     WATCH(status = acr_dukpt_derive_ipek(bdk, ksn, ipek));
 *     assert_no_residue(ipek, sizeof ipek);
 *
 * Only a test whose file name ends in wipes.c is linked with this; run it through ctest, or with LD_BIND_NOW=1.
 * A call on the stack overwrites what an earlier one
 * left, so watch the innermost function that you can, and its failures too. Look for a secret whole and make it
 * unlike other data: a compiler may leave a register's worth of it anywhere. A virtual reader in lock step runs on
 * the same stack. */
#ifndef ACR_TESTING_RESIDUE_H
#define ACR_TESTING_RESIDUE_H

#include "sdk/base/tests/testing.h"

#define WATCH(statement)                                                                                               \
    do {                                                                                                               \
        acr_residue_begin();                                                                                           \
        statement;                                                                                                     \
        acr_residue_end();                                                                                             \
    } while (0)

#define assert_no_residue(secret, length)                                                                              \
    do {                                                                                                               \
        assert_false(acr_residue_on_stack(secret, length));                                                            \
        assert_false(acr_residue_in_freed_heap(secret, length));                                                       \
    } while (0)

void acr_residue_begin(void);
void acr_residue_end(void);

/* These search what the last WATCH left. Freed blocks are seen on Linux only, where the linker can wrap free(). */
bool acr_residue_on_stack(const void *secret, size_t length);
bool acr_residue_in_freed_heap(const void *secret, size_t length);

/* For memory that is still in use, such as a handle. */
bool acr_residue_in(const void *memory, size_t size, const void *secret, size_t length);

#endif
