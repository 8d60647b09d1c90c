/* Threads. A mutex or condition of all zeros is ready for use. */
#pragma once
#include <stdint.h>
#include <time.h>

typedef long pthread_t;
typedef int pthread_once_t;
typedef struct pthread_attr pthread_attr_t; /* only NULL is passed */
typedef struct {
    int32_t opaque[sizeof(long) == 8 ? 10 : 1];
} pthread_mutex_t;
typedef struct {
    int32_t opaque[sizeof(long) == 8 ? 12 : 1];
} pthread_cond_t;

/* clang-format off */
#define PTHREAD_MUTEX_INITIALIZER {{0}}
#define PTHREAD_COND_INITIALIZER {{0}}
/* clang-format on */
#define PTHREAD_ONCE_INIT 0

int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int pthread_detach(pthread_t);
int pthread_join(pthread_t, void **);
int pthread_equal(pthread_t, pthread_t);
pthread_t pthread_self(void) __attribute__((const));
int pthread_once(pthread_once_t *, void (*)(void));
int pthread_mutex_lock(pthread_mutex_t *);
int pthread_mutex_trylock(pthread_mutex_t *);
int pthread_mutex_unlock(pthread_mutex_t *);
int pthread_mutex_destroy(pthread_mutex_t *);
int pthread_cond_broadcast(pthread_cond_t *);
int pthread_cond_signal(pthread_cond_t *);
int pthread_cond_destroy(pthread_cond_t *);
int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *);
int pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);
