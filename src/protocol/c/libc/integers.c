/* Integers from text, and the arithmetic of <stdlib.h>. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "internal.h"

static uint64_t parse(const char *text, char **end, unsigned base, bool is_signed)
{
    if (base == 1 || base > 36) {
        errno = EINVAL;
        return 0;
    }
    const char *at = text;
    while (is_space(*at)) at++;
    bool negative = *at == '-';
    if (negative || *at == '+') at++;
    if ((!base || base == 16) && at[0] == '0' && lower(at[1]) == 'x' && digit_value(at[2]) < 16) {
        at += 2;
        base = 16;
    }
    if (!base) base = *at == '0' ? 8 : 10;

    const char *digits = at;
    uint64_t value = 0, limit = is_signed ? (uint64_t)INT64_MAX + negative : UINT64_MAX;
    bool overflowed = false;
    for (unsigned digit; (digit = digit_value(*at)) < base; at++) {
        overflowed |= value >> 56 && value > (limit - digit) / base;
        value = value * base + digit;
    }
    if (end) *end = (char *)(at == digits ? text : at);
    if (!overflowed) return negative ? -value : value;
    errno = ERANGE;
    return limit;
}

#define PARSER(type, name) \
    type name(const char *text, char **end, int base) \
    { \
        return parse(text, end, base, (type)-1 < 0); \
    }

PARSER(long, strtol)
PARSER(long long, strtoll)
PARSER(intmax_t, strtoimax)
PARSER(unsigned long, strtoul)
PARSER(unsigned long long, strtoull)
PARSER(uintmax_t, strtoumax)

int atoi(const char *text) { return atol(text); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return atol(text); }

#define ARITHMETIC(type, prefix) \
    type prefix##abs(type x) { return x < 0 ? -(uint64_t)x : x; } \
    prefix##div_t prefix##div(type a, type b) { return (prefix##div_t){ a / b, a % b }; }

ARITHMETIC(int, )
ARITHMETIC(long, l)
ARITHMETIC(long long, ll)
ARITHMETIC(intmax_t, imax)
