/* All that the core asks of the operating system, beside the C library and POSIX threads. Files, which only the
 * virtual readers and the desktop library use, are in files/system_files.h. */
#ifndef ACR_BASE_SYSTEM_H
#define ACR_BASE_SYSTEM_H

#include <acrkit/base.h>

/* A steady clock, for what cannot be timed by samples. It runs on while the device is suspended, and takes no lock. */
uint64_t acr_wall_clock_ms(void);

/* Lasts at least `ms`, even through a signal. */
void acr_system_sleep(uint32_t ms);

/* Up to 256 bytes from the system's generator, fit for keys. False if it has none. */
bool acr_system_fill_random(uint8_t *bytes, size_t length);

/* As malloc(), whose own alignment is too small for SIMD on 32-bit systems. Free it with the function below. */
void *acr_system_allocate_aligned(size_t alignment, size_t size);
void acr_system_free_aligned(void *memory);

/* A descriptor that poll() finds readable while the flag is raised. A zeroed flag is closed, and ignores the calls. */
typedef struct acr_system_flag {
    int descriptors[2]; /* the first is the one to poll */
    bool open, raised;
} acr_system_flag;

/* ACR_ERR_IO if no descriptor is left; ACR_ERR_UNSUPPORTED on Windows. */
acr_status acr_system_flag_open(acr_system_flag *flag);
void acr_system_flag_set(acr_system_flag *flag, bool raised);
void acr_system_flag_close(acr_system_flag *flag);

#endif
