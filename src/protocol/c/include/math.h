#ifndef _MATH_H
#define _MATH_H

#include <features.h>

typedef float float_t;
typedef double double_t;

#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf_sign(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)

#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#if !defined M_PI && !defined __own_M_PI
#define M_PI 3.14159265358979323846
#endif
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476

/* Each function comes in three precisions, as sqrt, sqrtf and sqrtl do. */
#define __real_unary(name) \
    double __optional(name)(double); \
    float __optional(name##f)(float); \
    long double __optional(name##l)(long double)
#define __real_binary(name) \
    double __optional(name)(double, double); \
    float __optional(name##f)(float, float); \
    long double __optional(name##l)(long double, long double)

__BEGIN_DECLS
__real_unary(sin);
__real_unary(cos);
__real_unary(tan);
__real_unary(asin);
__real_unary(acos);
__real_unary(atan);
__real_unary(sinh);
__real_unary(cosh);
__real_unary(tanh);
__real_unary(asinh);
__real_unary(acosh);
__real_unary(atanh);
__real_unary(exp);
__real_unary(exp2);
__real_unary(exp10);
__real_unary(expm1);
__real_unary(log);
__real_unary(log2);
__real_unary(log10);
__real_unary(log1p);
__real_unary(logb);
__real_unary(sqrt);
__real_unary(cbrt);
__real_unary(fabs);
__real_unary(ceil);
__real_unary(floor);
__real_unary(trunc);
__real_unary(round);
__real_unary(rint);
__real_unary(nearbyint);
__real_unary(erf);
__real_unary(erfc);
__real_unary(lgamma);
__real_unary(tgamma);
__real_binary(atan2);
__real_binary(pow);
__real_binary(hypot);
__real_binary(fmod);
__real_binary(remainder);
__real_binary(copysign);
__real_binary(fdim);
__real_binary(fmax);
__real_binary(fmin);

long __optional(lround)(double);
long __optional(lroundf)(float);
long long __optional(llround)(double);
long long __optional(llroundf)(float);
long __optional(lrint)(double);
long __optional(lrintf)(float);
long long __optional(llrint)(double);
long long __optional(llrintf)(float);
double frexp(double, int *) __nonnull((2));
float frexpf(float, int *) __nonnull((2));
double ldexp(double, int);
float ldexpf(float, int);
double __optional(scalbn)(double, int);
float __optional(scalbnf)(float, int);
double modf(double, double *) __nonnull((2));
float modff(float, float *) __nonnull((2));
int __optional(ilogb)(double);
double __optional(nextafter)(double, double);
double __optional(nan)(const char *);
float __optional(nanf)(const char *);
void __optional(sincos)(double, double *, double *) __nonnull((2, 3));
void __optional(sincosf)(float, float *, float *) __nonnull((2, 3));
__END_DECLS

#endif
