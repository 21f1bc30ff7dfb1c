#include "real.h"

struct binary __binary_of(double x)
{
    uint64_t fraction = bits_of(x) & ((1UL << 52) - 1);
    long biased = bits_of(x) >> 52 & 0x7ff;
    if (!biased) return (struct binary){ fraction, -1074, false };
    return (struct binary){ fraction | 1UL << 52, biased - 1075, false };
}

static double power_of_two(long exponent) { return from_bits((uint64_t)(exponent + 1023) << 52); }

double __binary_round(struct binary *value, enum precision precision)
{
    if (!value->mantissa) return 0;
    int spare = __builtin_clzl(value->mantissa);
    uint64_t mantissa = value->mantissa << spare;
    long exponent = value->exponent - spare;
    if (exponent > 1024) return __builtin_inf();

    long lowest = precision == DOUBLE ? -1074 : -149;
    long dropped = 64 - precision;
    if (exponent + dropped < lowest) dropped = lowest - exponent;
    if (dropped > 64) {
        value->inexact = true;
        return 0;
    }
    uint64_t kept = mantissa >> 1 >> (dropped - 1), rest = mantissa << (64 - dropped);
    const uint64_t half = 1UL << 63;
    kept += rest > half || (rest == half && (value->inexact || kept % 2));
    value->inexact |= rest != 0;

    /* In two steps, because the whole power may be out of range when the result is not. */
    exponent += dropped;
    double result = kept * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
    return precision == DOUBLE ? result : (float)result;
}

void __big_multiply_add(struct big *number, uint32_t factor, uint32_t addend)
{
    uint64_t carry = addend;
    for (int i = 0; i < number->length; i++) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = carry;
        carry >>= 32;
    }
    if (carry) number->limbs[number->length++] = carry;
}

uint32_t __big_divide(struct big *number, uint32_t divisor)
{
    uint64_t rest = 0;
    for (int i = number->length - 1; i >= 0; i--) {
        rest = rest << 32 | number->limbs[i];
        number->limbs[i] = rest / divisor;
        rest %= divisor;
    }
    while (number->length && !number->limbs[number->length - 1]) number->length--;
    return rest;
}

bool __big_scale(struct big *number, uint32_t base, int power)
{
    bool remainder = false;
    for (int left = power < 0 ? -power : power; left;) {
        uint64_t step = 1;
        for (; left && step * base <= UINT32_MAX; left--) step *= base;
        if (power > 0) __big_multiply_add(number, step, 0);
        else remainder |= __big_divide(number, step) != 0;
    }
    return remainder;
}
