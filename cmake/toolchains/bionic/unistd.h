/* File descriptors. */
#pragma once
#include <stddef.h>

typedef __PTRDIFF_TYPE__ ssize_t;
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define W_OK 2

int access(const char *, int);
int close(int);
int fchown(int, unsigned, unsigned);
int fsync(int);
int getpid(void);
int pipe(int *);
ssize_t read(int, void *, size_t);
ssize_t readlink(const char *, char *, size_t);
ssize_t write(int, const void *, size_t);
