/* Routines that the compiler calls for arithmetic on __int128. */
#include "real.h"

typedef __int128 int128;
typedef unsigned __int128 uint128;

static uint64_t high(uint128 x) { return x >> 64; }
static uint128 join(uint64_t upper, uint64_t lower) { return (uint128)upper << 64 | lower; }
static uint128 magnitude(int128 x) { return x < 0 ? -(uint128)x : (uint128)x; }

int128 __multi3(int128 a, int128 b)
{
    uint64_t a0 = (uint32_t)a, a1 = (uint64_t)a >> 32, b0 = (uint32_t)b, b1 = (uint64_t)b >> 32;
    /* Volatile, or the optimizer would see a wide multiplication and call this function. */
    volatile uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    uint64_t upper = a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
    return join(upper + high(a) * (uint64_t)b + (uint64_t)a * high(b), (uint64_t)a * (uint64_t)b);
}

int128 __ashlti3(int128 x, int count)
{
    uint64_t low = x;
    if (count >= 64) return join(low << (count - 64), 0);
    return join(high(x) << count | low >> 1 >> (63 - count), low << count);
}

int128 __lshrti3(int128 x, int count)
{
    if (count >= 64) return high(x) >> (count - 64);
    return join(high(x) >> count, (uint64_t)x >> count | high(x) << 1 << (63 - count));
}

int128 __ashrti3(int128 x, int count)
{
    return x < 0 ? ~__lshrti3(~x, count) : __lshrti3(x, count);
}

static uint128 divide(uint128 dividend, uint128 divisor, uint128 *remainder)
{
    if (!high(divisor) && (!high(dividend) || !divisor)) {
        *remainder = (uint64_t)dividend % (uint64_t)divisor;
        return (uint64_t)dividend / (uint64_t)divisor;
    }
    /* The quotient's bits enter `dividend` as its own leave. */
    uint128 rest = 0;
    for (int i = 0; i < 128; i++) {
        rest = rest << 1 | dividend >> 127;
        dividend <<= 1;
        if (rest >= divisor) rest -= divisor, dividend |= 1;
    }
    *remainder = rest;
    return dividend;
}

uint128 __udivti3(uint128 a, uint128 b) { return divide(a, b, &(uint128){ 0 }); }

uint128 __umodti3(uint128 a, uint128 b)
{
    divide(a, b, &a);
    return a;
}

int128 __divti3(int128 a, int128 b)
{
    uint128 quotient = __udivti3(magnitude(a), magnitude(b));
    return (a < 0) != (b < 0) ? -quotient : quotient;
}

int128 __modti3(int128 a, int128 b)
{
    uint128 remainder = __umodti3(magnitude(a), magnitude(b));
    return a < 0 ? -remainder : remainder;
}

/* The float or double nearest to x. */
static double nearest(uint128 x, enum precision precision)
{
    int excess = high(x) ? 64 - __builtin_clzl(high(x)) : 0;
    struct binary value = { x >> excess, excess, x >> excess << excess != x };
    return __binary_round(&value, precision);
}

double __floatuntidf(uint128 x) { return nearest(x, DOUBLE); }
float __floatuntisf(uint128 x) { return nearest(x, SINGLE); }
double __floattidf(int128 x) { return (x < 0 ? -1 : 1) * __floatuntidf(magnitude(x)); }
float __floattisf(int128 x) { return (x < 0 ? -1 : 1) * __floatuntisf(magnitude(x)); }

uint128 __fixunsdfti(double x)
{
    if (x < 0x1p64) return (uint64_t)x;
    struct binary value = __binary_of(x);
    return value.exponent < 128 ? (uint128)value.mantissa << value.exponent : ~(uint128)0;
}

int128 __fixdfti(double x) { return x < 0 ? -__fixunsdfti(-x) : __fixunsdfti(x); }
uint128 __fixunssfti(float x) { return __fixunsdfti(x); }
int128 __fixsfti(float x) { return __fixdfti(x); }
