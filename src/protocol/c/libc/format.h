/* The parts of printf, and what scanf shares with it. */
#ifndef LIBC_FORMAT_H
#define LIBC_FORMAT_H

#include <stdarg.h>

#include "internal.h"

/* Where formatted text goes. */
struct sink {
    char *at;
    size_t room;
    /* Everything offered so far, kept or not. */
    size_t total;
    /* Makes room again. Without it, text that does not fit is dropped. */
    void (*drain)(struct sink *sink);
};

/* A length modifier. Every one that means 8 bytes is LONG. */
enum length { CHAR, SHORT, PLAIN, LONG };

struct conversion {
    bool left, zeros, alternate;
    /* What a number that is not negative starts with: '+', ' ' or nothing. */
    char sign;
    char letter;
    enum length length;
    long width;
    /* Negative when absent. */
    long precision;
};

PRIVATE void __put(struct sink *sink, const char *bytes, size_t size);
PRIVATE void __put_repeated(struct sink *sink, char c, long count);
/* Writes the padding and prefix before text of a given size. Returns the spaces due after. */
PRIVATE long __open_field(struct sink *, const struct conversion *, const char *prefix, size_t);
/* Writes digits backwards from `end`, none for 0, and returns the first. */
PRIVATE char *__digits(char *end, uint64_t value, unsigned base, bool upper);
PRIVATE void __format_real(struct sink *sink, struct conversion *conversion, double value);
/* Returns what printf would. */
PRIVATE int __format(struct sink *sink, const char *format, va_list arguments);

/* Reads digits, if any. The result stops growing once it is too large for an int. */
static inline long read_count(const char **format)
{
    long count = 0;
    for (; is_digit(**format); ++*format) {
        if (count <= INT32_MAX) count = count * 10 + **format - '0';
    }
    return count;
}

/* Reads the "2$" that picks an argument by position. Returns 0 if there is none. */
static inline long read_position(const char **format)
{
    const char *at = *format;
    long position = read_count(&at);
    if (!position || *at != '$') return 0;
    *format = at + 1;
    return position;
}

static inline enum length read_length(const char **format)
{
    switch (*(*format)++) {
    case 'h':
        return **format == 'h' ? (++*format, CHAR) : SHORT;
    case 'l':
        *format += **format == 'l';
        return LONG;
    case 'z': case 'j': case 't': case 'L': case 'q':
        return LONG;
    }
    --*format;
    return PLAIN;
}

/* Moves to the argument at `position`, if one was given. Each takes 8 bytes. */
static inline void seek_argument(va_list *next, va_list first, long position)
{
    if (position) *next = (char *)first + 8 * (position - 1);
}

static inline void store_integer(void *place, enum length length, uint64_t value)
{
    if (length == CHAR) *(char *)place = value;
    else if (length == SHORT) *(short *)place = value;
    else if (length == PLAIN) *(int *)place = value;
    else *(long *)place = value;
}

/* The body of a variadic function that hands its arguments, as `arguments`, to another. */
#define RETURN_WITH_ARGUMENTS(last, call) \
    va_list arguments; \
    va_start(arguments, last); \
    int result = call; \
    va_end(arguments); \
    return result

#endif
