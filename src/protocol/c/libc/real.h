/* Exact arithmetic for taking doubles apart and putting them together. */
#ifndef LIBC_REAL_H
#define LIBC_REAL_H

#include "internal.h"

/* The value mantissa * 2^exponent, or a little more if `inexact`. */
struct binary {
    uint64_t mantissa;
    long exponent;
    bool inexact;
};

enum precision { SINGLE = 24, DOUBLE = 53 };

static inline uint64_t bits_of(double x) { return __builtin_bit_cast(uint64_t, x); }
static inline double from_bits(uint64_t bits) { return __builtin_bit_cast(double, bits); }

/* The magnitude of a finite double. */
PRIVATE struct binary __binary_of(double x);
/* The nearest float or double, with ties to even. Updates `inexact`. */
PRIVATE double __binary_round(struct binary *value, enum precision precision);

/* A natural number with room for 800 digits divided by the smallest power of ten that matters. */
struct big {
    int length;
    uint32_t limbs[128];
};

PRIVATE void __big_multiply_add(struct big *number, uint32_t factor, uint32_t addend);
/* Returns the remainder. */
PRIVATE uint32_t __big_divide(struct big *number, uint32_t divisor);
/* Multiplies by base^power, or divides if that is negative. True if there was a remainder. */
PRIVATE bool __big_scale(struct big *number, uint32_t base, int power);

#endif
