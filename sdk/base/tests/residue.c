#include "sdk/base/tests/residue.h"

#include <stdlib.h>
#include <string.h>

enum { STACK_DEPTH = 256 << 10, FREED_CAPACITY = 16 << 20 };

static uint8_t dead_stack[STACK_DEPTH];
static uint8_t freed[FREED_CAPACITY];
static size_t freed_length;
static bool freed_overflowed;
static _Thread_local bool watching;

/* A sanitizer would move the array off the stack, or object to reading it. */
#define ON_THE_REAL_STACK __attribute__((noinline, no_sanitize("address", "thread")))

ON_THE_REAL_STACK void acr_residue_begin(void)
{
    volatile uint64_t stack[STACK_DEPTH / sizeof(uint64_t)];
    for (size_t i = 0; i < sizeof stack / sizeof *stack; i++)
        stack[i] = 0;
    freed_length = 0;
    freed_overflowed = false;
    watching = true;
}

/* The array lies where the watched call had its variables. */
ON_THE_REAL_STACK void acr_residue_end(void)
{
    uint8_t stack[STACK_DEPTH];
    __asm__ __volatile__("" : "=m"(stack)); /* the compiler must not know that it is unset */
    const volatile uint8_t *left = stack;
    for (size_t i = 0; i < sizeof stack; i++)
        dead_stack[i] = left[i];
    watching = false;
}

#ifdef __linux__
#include <malloc.h>

/* The linker chooses these names. NOLINTBEGIN */
void __real_free(void *block);
void __wrap_free(void *block);

void __wrap_free(void *block)
{
    size_t size = watching && block ? malloc_usable_size(block) : 0;
    if (size && size > sizeof freed - freed_length) {
        freed_overflowed = true;
    } else if (size) {
        memcpy(freed + freed_length, block, size);
        freed_length += size;
    }
    __real_free(block);
}
/* NOLINTEND */
#endif

bool acr_residue_in(const void *memory, size_t size, const void *secret, size_t length)
{
    const uint8_t *bytes = memory, *wanted = secret;
    for (size_t at = 0; at + length <= size; at++) {
        size_t same = 0; /* byte by byte, because memcmp() would leave the secret in a vector register */
        while (same < length && bytes[at + same] == wanted[same])
            same++;
        if (same == length)
            return true;
    }
    return false;
}

bool acr_residue_on_stack(const void *secret, size_t length)
{
    return acr_residue_in(dead_stack, sizeof dead_stack, secret, length);
}

bool acr_residue_in_freed_heap(const void *secret, size_t length)
{
    assert_false(freed_overflowed);
    return acr_residue_in(freed, freed_length, secret, length);
}
