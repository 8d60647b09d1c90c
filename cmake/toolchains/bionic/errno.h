/* Linux's error numbers. */
#pragma once
int *__errno(void) __attribute__((const));
#define errno (*__errno())

#define ENOENT 2
#define EINTR 4
#define EIO 5
#define EAGAIN 11
#define ENOMEM 12
#define EACCES 13
#define EEXIST 17
#define EINVAL 22
#define ERANGE 34
#define ETIMEDOUT 110
