#ifndef _TIME_H
#define _TIME_H

#include <bits/time.h>

#define CLOCKS_PER_SEC 1000000L
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define TIME_UTC 1

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};

struct __optional(timespec) {
    time_t tv_sec;
    long tv_nsec;
};

/* Every clock is simulated, and the time zone is UTC. */
__BEGIN_DECLS
time_t __optional(time)(time_t *);
clock_t __optional(clock)(void);
int __optional(clock_gettime)(int, struct timespec *) __nonnull((2));
int __optional(timespec_get)(struct timespec *, int) __nonnull((1));
int __optional(nanosleep)(const struct timespec *, struct timespec *) __does_not_wait;
double difftime(time_t, time_t);
time_t mktime(struct tm *) __nonnull((1));
time_t __optional(timegm)(struct tm *) __nonnull((1));
struct tm *gmtime(const time_t *) __nonnull((1));
struct tm *localtime(const time_t *) __nonnull((1));
struct tm *__optional(gmtime_r)(const time_t *, struct tm *) __nonnull((1, 2));
struct tm *__optional(localtime_r)(const time_t *, struct tm *) __nonnull((1, 2));
char *asctime(const struct tm *) __nonnull((1));
char *ctime(const time_t *) __nonnull((1));
char *__optional(asctime_r)(const struct tm *, char *) __nonnull((1, 2));
char *__optional(ctime_r)(const time_t *, char *) __nonnull((1, 2));
size_t strftime(char *, size_t, const char *, const struct tm *) __nonnull((1, 3, 4));
__END_DECLS

#endif
