#ifndef _SYS_TIME_H
#define _SYS_TIME_H

#include <bits/time.h>

struct timeval {
    time_t tv_sec;
    long tv_usec;
};

struct __optional(timezone) {
    int tz_minuteswest, tz_dsttime;
};

#define timerisset(t) ((t)->tv_sec || (t)->tv_usec)
#define timerclear(t) ((t)->tv_sec = (t)->tv_usec = 0)
#define timercmp(a, b, op) \
    ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec op (b)->tv_usec : (a)->tv_sec op (b)->tv_sec)
#define timeradd(a, b, sum) __timer_combine(a, b, 1, sum)
#define timersub(a, b, difference) __timer_combine(a, b, -1, difference)

__BEGIN_DECLS
int gettimeofday(struct timeval *, void *);
void __timer_combine(const struct timeval *, const struct timeval *, int, struct timeval *)
    __nonnull((1, 2, 4));
__END_DECLS

#endif
