/* What the library's files share. */
#ifndef LIBC_INTERNAL_H
#define LIBC_INTERNAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRIVATE __attribute__((visibility("hidden")))
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Stops the run as abort does, with a message. */
PRIVATE _Noreturn void __fail(const char *format, ...) __prints(1, 2);
/* Stops the run as a segmentation fault does, with a message. */
PRIVATE _Noreturn void __fail_access(const char *format, ...) __prints(1, 2);

/* NULL, or a small integer passed by mistake. Natively these fault, but Wasm lets them be used. */
static inline bool is_near_null(const void *pointer)
{
    return (uintptr_t)pointer < 4096;
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline bool is_digit(int c)
{
    return (unsigned)c - '0' < 10;
}

static inline bool is_space(int c)
{
    return c == ' ' || (unsigned)c - '\t' < 5;
}

static inline int lower(int c)
{
    return (unsigned)c - 'A' < 26 ? c + ('a' - 'A') : c;
}

/* The worth of a digit in bases up to 36, or 36 for anything else. */
static inline unsigned digit_value(int c)
{
    if (is_digit(c)) return c - '0';
    unsigned letter = (unsigned)lower(c) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

#endif
