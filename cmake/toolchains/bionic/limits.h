/* What clang's own limits.h leaves to the system. */
#pragma once
#define PATH_MAX 4096
