/* The error and gamma functions, which the host lacks. They are good to about 12 digits. */
#include <math.h>

#include "internal.h"

/* Below this the series for erf is used; above it, the continued fraction for erfc. */
static const double ERF_CROSSOVER = 1.5;

static double erf_by_series(double x)
{
    double sum = x, term = x;
    for (int n = 1; fabs(term) > fabs(sum) * 1e-17; n++) sum += term *= 2 * x * x / (2 * n + 1);
    return M_2_SQRTPI * exp(-x * x) * sum;
}

static double erfc_by_fraction(double x)
{
    double denominator = x;
    for (int n = 12 + 240 / (x * x); n > 0; n--) denominator = x + n / 2.0 / denominator;
    return M_2_SQRTPI / 2 * exp(-x * x) / denominator;
}

double erf(double x)
{
    if (isnan(x)) return x;
    return fabs(x) < ERF_CROSSOVER ? erf_by_series(x) : copysign(1 - erfc_by_fraction(fabs(x)), x);
}

double erfc(double x) { return x >= ERF_CROSSOVER ? erfc_by_fraction(x) : 1 - erf(x); }

/* Stirling's series has converged by here. */
enum { STIRLING_START = 16, LAST_FACTORIAL = 171 };

static double log_gamma_of_positive(double x)
{
    static const double terms[] = { 1 / 1188.0, -1 / 1680.0, 1 / 1260.0, -1 / 360.0, 1 / 12.0 };
    double product = 1, series = 0;
    for (; x < STIRLING_START; x++) product *= x;
    for (size_t i = 0; i < COUNT(terms); i++) series = series / (x * x) + terms[i];
    return (x - 0.5) * log(x) - x + log(2 * M_PI) / 2 + series / x - log(product);
}

static double sin_pi(double x)
{
    double nearest = rint(x);
    return sin(M_PI * (x - nearest)) * (fmod(nearest, 2) ? -1 : 1);
}

double lgamma(double x)
{
    if (!isfinite(x)) return fabs(x);
    if (x == 1 || x == 2) return 0;
    if (x > 0) return log_gamma_of_positive(x);
    return log(M_PI / fabs(sin_pi(x))) - log_gamma_of_positive(1 - x);
}

double tgamma(double x)
{
    if (x == 0) return 1 / x;
    if (x < 0) return x == floor(x) ? NAN : M_PI / (sin_pi(x) * tgamma(1 - x));
    if (x != floor(x) || x > LAST_FACTORIAL) return exp(lgamma(x));
    double factorial = 1;
    for (int n = 2; n < x; n++) factorial *= n;
    return factorial;
}
