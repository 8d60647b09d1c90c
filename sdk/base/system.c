#define _CRT_RAND_S /* NOLINT: Windows declares rand_s() only on this request */
#include "sdk/base/system.h"

#include <stdlib.h>

#ifdef _WIN32

#include <malloc.h>
#include <windows.h>

uint64_t acr_wall_clock_ms(void)
{
    return GetTickCount64();
}

void acr_system_sleep(uint32_t ms)
{
    Sleep(ms);
}

/* rand_s() is the system's cryptographic generator, and needs no further library. */
bool acr_system_fill_random(uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        unsigned number;
        if (rand_s(&number) != 0)
            return false;
        bytes[i] = (uint8_t)number;
    }
    return true;
}

void *acr_system_allocate_aligned(size_t alignment, size_t size)
{
    return _aligned_malloc(size, alignment);
}

void acr_system_free_aligned(void *memory)
{
    _aligned_free(memory);
}

#else

#include <time.h>
#include <unistd.h>

uint64_t acr_wall_clock_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

void acr_system_sleep(uint32_t ms)
{
    nanosleep(&(struct timespec){.tv_sec = (time_t)(ms / 1000), .tv_nsec = (long)(ms % 1000) * 1000000}, NULL);
}

bool acr_system_fill_random(uint8_t *bytes, size_t length)
{
#if defined(__ANDROID__) || defined(__APPLE__)
    /* Android has getentropy only from API 28, and iOS does not offer it to apps. The kernel seeds this one. */
    arc4random_buf(bytes, length);
    return true;
#else
    return getentropy(bytes, length) == 0;
#endif
}

void *acr_system_allocate_aligned(size_t alignment, size_t size)
{
    void *memory = NULL;
    return posix_memalign(&memory, alignment, size) == 0 ? memory : NULL;
}

void acr_system_free_aligned(void *memory)
{
    free(memory);
}

#endif
