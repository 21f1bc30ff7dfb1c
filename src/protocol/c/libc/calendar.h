#ifndef LIBC_CALENDAR_H
#define LIBC_CALENDAR_H

#include "internal.h"

enum { TM_BASE_YEAR = 1900 };

static inline long floor_divide(long a, long b) { return a / b - (a % b < 0); }
static inline long modulo(long a, long b) { return a - floor_divide(a, b) * b; }

/* Days from the start of 1970 to the start of `year`. */
static inline long days_before_year(long year)
{
    long leap_days = floor_divide(year - 1969, 4) - floor_divide(year - 1901, 100)
        + floor_divide(year - 1601, 400);
    return (year - 1970) * 365 + leap_days;
}

static inline int days_in_year(long year)
{
    return days_before_year(year + 1) - days_before_year(year);
}

#endif
