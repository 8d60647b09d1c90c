/* All that the core asks of the operating system, beside the C library and POSIX threads. Files, which only the
 * virtual readers and the desktop library use, are in files/system_files.h. */
#ifndef ACR_BASE_SYSTEM_H
#define ACR_BASE_SYSTEM_H

#include <acrkit/base.h>

/* A steady clock, for what cannot be timed by samples. */
uint64_t acr_wall_clock_ms(void);

/* A signal may end it early. */
void acr_system_sleep(uint32_t ms);

/* Up to 256 bytes from the system's generator, fit for keys. False if it has none. */
bool acr_system_fill_random(uint8_t *bytes, size_t length);

/* As malloc(), whose own alignment is too small for SIMD on 32-bit systems. Free it with the function below. */
void *acr_system_allocate_aligned(size_t alignment, size_t size);
void acr_system_free_aligned(void *memory);

#endif
