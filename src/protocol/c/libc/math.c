/* <math.h>. Wasm has instructions for a few functions, and the host's Math has most of the rest. */
#include <float.h>
#include <limits.h>
#include <math.h>

#include "real.h"
#include "system.h"

/* The float and long double forms of a function, by way of the double one. */
#define UNARY_FORMS(name) \
    float name##f(float x) { return name(x); } \
    long double name##l(long double x) { return name(x); }
#define BINARY_FORMS(name) \
    float name##f(float x, float y) { return name(x, y); } \
    long double name##l(long double x, long double y) { return name(x, y); }

#define INSTRUCTION(name) \
    double name(double x) { return __builtin_##name(x); } \
    UNARY_FORMS(name)
#define HOST_UNARY(name) \
    double SYSTEM(name)(double); \
    double name(double x) { return like_x86(__system_##name(x), x); } \
    UNARY_FORMS(name)
#define HOST_BINARY(name) \
    double SYSTEM(name)(double, double); \
    double name(double x, double y) { return like_x86(__system_##name(x, y), x + y); } \
    BINARY_FORMS(name)

/* Settles the sign of a NaN, which printf shows and JavaScript leaves to chance. */
static double like_x86(double result, double argument)
{
    return !isnan(result) ? result : isnan(argument) ? argument : -NAN;
}

INSTRUCTION(sqrt)
INSTRUCTION(fabs)
INSTRUCTION(ceil)
INSTRUCTION(floor)
INSTRUCTION(trunc)
INSTRUCTION(rint)
INSTRUCTION(nearbyint)

HOST_UNARY(sin)
HOST_UNARY(cos)
HOST_UNARY(tan)
HOST_UNARY(asin)
HOST_UNARY(acos)
HOST_UNARY(atan)
HOST_UNARY(sinh)
HOST_UNARY(cosh)
HOST_UNARY(tanh)
HOST_UNARY(asinh)
HOST_UNARY(acosh)
HOST_UNARY(atanh)
HOST_UNARY(exp)
HOST_UNARY(expm1)
HOST_UNARY(log)
HOST_UNARY(log2)
HOST_UNARY(log10)
HOST_UNARY(log1p)
HOST_UNARY(cbrt)
HOST_BINARY(atan2)
HOST_BINARY(hypot)
HOST_BINARY(fmod)

double SYSTEM(pow)(double, double);

double pow(double x, double y)
{
    /* JavaScript makes these NaN. */
    if (x == 1 || (x == -1 && isinf(y))) return 1;
    return like_x86(__system_pow(x, y), x + y);
}

double exp2(double x) { return pow(2, x); }
double exp10(double x) { return pow(10, x); }

double round(double x)
{
    double whole = trunc(x);
    return fabs(x - whole) >= 0.5 ? whole + copysign(1, x) : whole;
}

double copysign(double x, double sign) { return __builtin_copysign(x, sign); }
double fdim(double x, double y) { return x <= y ? 0 : x - y; }
double fmax(double x, double y) { return x > y || isnan(y) ? x : y; }
double fmin(double x, double y) { return x < y || isnan(y) ? x : y; }

double remainder(double x, double y)
{
    double unit = fabs(y), rest = fmod(fabs(x), 2 * unit);
    bool odd = rest >= unit;
    if (odd) rest -= unit;
    if (rest > unit - rest || (odd && rest == unit - rest)) rest -= unit;
    return signbit(x) ? -rest : rest;
}

double frexp(double x, int *exponent)
{
    *exponent = x == 0 || !isfinite(x) ? 0 : ilogb(x) + 1;
    return ldexp(x, -*exponent);
}

double ldexp(double x, int exponent)
{
    if (!isfinite(x)) return x;
    struct binary value = __binary_of(x);
    value.exponent += exponent;
    return copysign(__binary_round(&value, DOUBLE), x);
}

int ilogb(double x)
{
    if (x == 0 || !isfinite(x)) return isinf(x) ? INT_MAX : INT_MIN;
    struct binary value = __binary_of(x);
    return value.exponent + 63 - __builtin_clzl(value.mantissa);
}

double logb(double x) { return x == 0 ? -INFINITY : isfinite(x) ? ilogb(x) : fabs(x); }

double modf(double x, double *whole)
{
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - *whole, x);
}

double nextafter(double x, double toward)
{
    if (isunordered(x, toward)) return x + toward;
    if (x == toward) return toward;
    if (x == 0) return copysign(DBL_TRUE_MIN, toward);
    return from_bits(bits_of(x) + ((x < toward) == (x > 0) ? 1 : -1));
}

void sincos(double x, double *sine, double *cosine) { *sine = sin(x), *cosine = cos(x); }
void sincosf(float x, float *sine, float *cosine) { *sine = sin(x), *cosine = cos(x); }
double nan(const char *payload) { return (void)payload, NAN; }
float nanf(const char *payload) { return nan(payload); }
double scalbn(double x, int exponent) { return ldexp(x, exponent); }
float scalbnf(float x, int exponent) { return ldexp(x, exponent); }
float ldexpf(float x, int exponent) { return ldexp(x, exponent); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }

float modff(float x, float *whole)
{
    *whole = trunc(x);
    return modf(x, &(double){ 0 });
}

#define INTEGER_FORMS(name) \
    long l##name(double x) { return name(x); } \
    long l##name##f(float x) { return name(x); } \
    long long ll##name(double x) { return name(x); } \
    long long ll##name##f(float x) { return name(x); }

INTEGER_FORMS(round)
INTEGER_FORMS(rint)

UNARY_FORMS(exp2)
UNARY_FORMS(exp10)
UNARY_FORMS(round)
UNARY_FORMS(logb)
UNARY_FORMS(erf)
UNARY_FORMS(erfc)
UNARY_FORMS(lgamma)
UNARY_FORMS(tgamma)
BINARY_FORMS(pow)
BINARY_FORMS(copysign)
BINARY_FORMS(fdim)
BINARY_FORMS(fmax)
BINARY_FORMS(fmin)
BINARY_FORMS(remainder)
