/*
 * Imports from ../system/mod.ts. Those that can fail return a negated errno. A double is
 * returned more cheaply than a long, which would be a BigInt.
 */
#ifndef LIBC_SYSTEM_H
#define LIBC_SYSTEM_H

#include <stddef.h>

#define SYSTEM(name) __attribute__((import_module("system"), import_name(#name))) __system_##name

double SYSTEM(open)(const char *path, int flags);
double SYSTEM(close)(int descriptor);
double SYSTEM(read)(int descriptor, void *bytes, size_t size);
double SYSTEM(write)(int descriptor, const void *bytes, size_t size);
double SYSTEM(seek)(int descriptor, long offset, int whence);
/* These two return the size, and store the kind of file as in st_mode. */
double SYSTEM(stat)(const char *path, unsigned *mode);
double SYSTEM(fstat)(int descriptor, unsigned *mode);
double SYSTEM(access)(const char *path, int wants_write);
double SYSTEM(mkdir)(const char *path);
double SYSTEM(remove)(const char *path, int is_folder);
double SYSTEM(rename)(const char *from, const char *to);

/* Returns the value's length, or -1. Stores it, unterminated, if it fits. */
long SYSTEM(getenv)(const char *name, char *value, size_t capacity);

size_t SYSTEM(memory_limit)(void);
_Noreturn void SYSTEM(out_of_memory)(size_t request);

#endif
