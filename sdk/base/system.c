#define _CRT_RAND_S /* NOLINT: Windows declares rand_s() only on this request */
#include "sdk/base/system.h"

#include <stdlib.h>

#ifdef _WIN32

#include <malloc.h>
#include <windows.h>

/* GetTickCount64() moves only every 10 to 16 ms, which is too coarse for a card's rest. */
uint64_t acr_wall_clock_ms(void)
{
    LARGE_INTEGER now, per_second;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&per_second);
    uint64_t ticks = (uint64_t)now.QuadPart, rate = (uint64_t)per_second.QuadPart;
    return ticks / rate * 1000 + ticks % rate * 1000 / rate;
}

/* Sleep() may end up to a timer tick early. The clock drops fractions of a millisecond, so it must pass `until`. */
void acr_system_sleep(uint32_t ms)
{
    uint64_t now = acr_wall_clock_ms(), until = now + ms;
    for (; now <= until; now = acr_wall_clock_ms())
        Sleep(now < until ? (DWORD)(until - now) : 1);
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

acr_status acr_system_flag_open(acr_system_flag *flag)
{
    (void)flag;
    return ACR_ERR_UNSUPPORTED;
}

void acr_system_flag_set(acr_system_flag *flag, bool raised)
{
    (void)flag;
    (void)raised;
}

void acr_system_flag_close(acr_system_flag *flag)
{
    (void)flag;
}

#else

#include <errno.h>
#include <fcntl.h>
#include <time.h>
#include <unistd.h>

uint64_t acr_wall_clock_ms(void)
{
    struct timespec now;
#ifdef __linux__
    clock_gettime(CLOCK_BOOTTIME, &now);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

void acr_system_sleep(uint32_t ms)
{
    struct timespec left = {.tv_sec = (time_t)(ms / 1000), .tv_nsec = (long)(ms % 1000) * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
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

/* The flag is a pipe that holds one byte while it is raised. */
acr_status acr_system_flag_open(acr_system_flag *flag)
{
    if (pipe(flag->descriptors) != 0)
        return ACR_ERR_IO;
    for (size_t i = 0; i < 2; i++) {
        fcntl(flag->descriptors[i], F_SETFD, FD_CLOEXEC);
        fcntl(flag->descriptors[i], F_SETFL, O_NONBLOCK);
    }
    flag->open = true;
    return ACR_OK;
}

void acr_system_flag_set(acr_system_flag *flag, bool raised)
{
    char byte = 0;
    if (!flag->open || flag->raised == raised)
        return;
    ssize_t moved = raised ? write(flag->descriptors[1], &byte, 1) : read(flag->descriptors[0], &byte, 1);
    flag->raised = raised && moved == 1;
}

void acr_system_flag_close(acr_system_flag *flag)
{
    for (size_t i = 0; flag->open && i < 2; i++)
        close(flag->descriptors[i]);
    flag->open = false;
}

#endif
