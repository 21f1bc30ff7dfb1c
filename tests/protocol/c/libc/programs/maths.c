#include "common.h"
#include <math.h>

#define NAMED(function) { #function, function }

static const double points[] = { 0, -0.0, 0.1, 0.5, -0.5, 1, -1, 1.49, 2.5, -3.5, 8, 1000, INFINITY };

/* Libraries differ in the last digit, and in the sign of a NaN. */
static void show_real(double x) { say(" %.11g", isnan(x) ? NAN : x); }

static void real_functions(void)
{
    static const struct { const char *name; double (*call)(double); } unary[] = {
        NAMED(sin), NAMED(cos), NAMED(tan), NAMED(asin), NAMED(acos), NAMED(atan), NAMED(sinh),
        NAMED(cosh), NAMED(tanh), NAMED(asinh), NAMED(acosh), NAMED(atanh), NAMED(exp), NAMED(exp2),
        NAMED(exp10), NAMED(expm1), NAMED(log), NAMED(log2), NAMED(log10), NAMED(log1p), NAMED(logb),
        NAMED(sqrt), NAMED(cbrt), NAMED(fabs), NAMED(ceil), NAMED(floor), NAMED(trunc), NAMED(round),
        NAMED(rint), NAMED(erf), NAMED(erfc), NAMED(lgamma), NAMED(tgamma),
    };
    static const struct { const char *name; double (*call)(double, double); } binary[] = {
        NAMED(atan2), NAMED(pow), NAMED(hypot), NAMED(fmod), NAMED(remainder), NAMED(copysign),
        NAMED(fdim), NAMED(fmax), NAMED(fmin), NAMED(nextafter),
    };
    static const double pairs[][2] = { { 7, 2 }, { -5, 2 }, { 1, NAN }, { -1, INFINITY },
                                       { 0, -1 }, { -8, 0.5 }, { 2.5, 0 } };
    for (int i = 0; i < COUNT(unary); i++) {
        say("%s", unary[i].name);
        for (int j = 0; j < COUNT(points); j++) show_real(hide(unary[i].call)(points[j]));
        say("\n");
    }
    for (int i = 0; i < COUNT(binary); i++) {
        say("%s", binary[i].name);
        for (int j = 0; j < COUNT(pairs); j++) show_real(hide(binary[i].call)(pairs[j][0], pairs[j][1]));
        say("\n");
    }
    for (int j = 0; j < COUNT(points) - 1; j++) {
        double x = hide(points[j]), whole, fraction = modf(x, &whole);
        int exponent;
        say("%g %g %a", whole, fraction, frexp(x, &exponent));
        say(" %d %a %ld %ld %g %g %Lg\n", exponent, ldexp(x, -1073), lround(x), lrint(x), sinf(x),
            powf(2, x), fabsl(x));
    }
}

/* Protocols truncate these to integers, so being nearly right is not enough. */
static void exact_results(void)
{
    int misses = 0;
    for (long base = 2; base <= 20; base++) {
        for (long n = 0, power = 1; power < 1L << 53; n++, power *= base) {
            misses += pow(hide(base), n) != power;
            misses += base == 2 && log2(power) != n;
            misses += base == 10 && log10(power) != n;
        }
        misses += hypot(3 * hide(base), 4 * base) != 5 * base;
    }
    say("%d inexact\n", misses);
    say("%f %f %f\n", sqrt(hide(-1.0)), log(hide(-1.0)), log10(hide(0.0)));
}

static void wide_integers(void)
{
    uint32_t hash = 0;
    for (int i = 0; i < 2000; i++) {
        __int128 a = (long)next_bits(), b = (long)next_bits();
        a = (__int128)((unsigned __int128)a << 64 | next_bits()) >> below(128);
        b = (__int128)((unsigned __int128)b << 64 | next_bits()) >> below(127) | 1;
        unsigned __int128 u = a, v = b;
        long product;
        __int128 results[] = { u * v, a / b, a % b, u / v, u % v, u << i % 128, u >> i % 128,
                               (double)(a / 2), (float)(u / 4),
                               __builtin_mul_overflow((long)a, (long)b, &product) };
        hash = fold(hash, results, sizeof results);
    }
    say("128 bits %08x\n", hash);
}

static void maths(void)
{
    real_functions();
    exact_results();
    wide_integers();
}
