/* Simulated clocks, and the calendar in UTC. */
#include <errno.h>
#include <sys/time.h>
#include <time.h>

#include "calendar.h"
#include "hooks.h"

enum { MICROSECONDS = 1000000, DAY = 86400, THURSDAY = 4 };

static struct timeval timeval_of(int64_t microseconds)
{
    long seconds = floor_divide(microseconds, MICROSECONDS);
    return (struct timeval){ seconds, microseconds - seconds * MICROSECONDS };
}

time_t time(time_t *place)
{
    time_t now = timeval_of(__denet_now()).tv_sec;
    if (place) *place = now;
    return now;
}

clock_t clock(void) { return __denet_elapsed(); }

int gettimeofday(struct timeval *now, void *zone)
{
    if (now) *now = timeval_of(__denet_now());
    if (zone) *(struct timezone *)zone = (struct timezone){ 0, 0 };
    return 0;
}

int clock_gettime(int which, struct timespec *place)
{
    struct timeval now = timeval_of(which == CLOCK_REALTIME ? __denet_now() : __denet_elapsed());
    *place = (struct timespec){ now.tv_sec, now.tv_usec * 1000 };
    return 0;
}

int timespec_get(struct timespec *place, int base)
{
    if (base != TIME_UTC) return 0;
    clock_gettime(CLOCK_REALTIME, place);
    return base;
}

void __timer_combine(const struct timeval *a, const struct timeval *b, int sign,
                     struct timeval *sum)
{
    long seconds = a->tv_sec + sign * b->tv_sec;
    *sum = timeval_of(a->tv_usec + sign * b->tv_usec);
    sum->tv_sec += seconds;
}

double difftime(time_t later, time_t earlier) { return later - earlier; }

static int days_before_month(long year, int month)
{
    static const short days[] = { 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334 };
    return days[month] + (month > 1 && days_in_year(year) == 366);
}

struct tm *gmtime_r(const time_t *moment, struct tm *parts)
{
    long days = floor_divide(*moment, DAY), seconds = modulo(*moment, DAY);
    /* 400 years have 146,097 days. The guess is at most two years late. */
    long year = 1971 + floor_divide(days * 400, 146097);
    while (days_before_year(year) > days) year--;
    if (year - TM_BASE_YEAR != (int)(year - TM_BASE_YEAR)) {
        errno = EOVERFLOW;
        return NULL;
    }
    int day = days - days_before_year(year), month = 11;
    while (days_before_month(year, month) > day) month--;
    *parts = (struct tm){
        .tm_sec = seconds % 60,
        .tm_min = seconds / 60 % 60,
        .tm_hour = seconds / 3600,
        .tm_mday = day - days_before_month(year, month) + 1,
        .tm_mon = month,
        .tm_year = year - TM_BASE_YEAR,
        .tm_wday = modulo(days + THURSDAY, 7),
        .tm_yday = day,
        .tm_zone = "GMT",
    };
    return parts;
}

struct tm *localtime_r(const time_t *moment, struct tm *parts)
{
    if (!gmtime_r(moment, parts)) return NULL;
    parts->tm_zone = "UTC";
    return parts;
}

time_t mktime(struct tm *parts)
{
    long year = (long)parts->tm_year + TM_BASE_YEAR + floor_divide(parts->tm_mon, 12);
    long days = days_before_year(year) + days_before_month(year, modulo(parts->tm_mon, 12))
        + parts->tm_mday - 1;
    time_t moment = days * DAY + parts->tm_hour * 3600L + parts->tm_min * 60L + parts->tm_sec;
    return localtime_r(&moment, parts) ? moment : -1;
}

time_t timegm(struct tm *parts) { return mktime(parts); }

enum { ASCTIME_SIZE = 26 };

char *asctime_r(const struct tm *parts, char *text)
{
    if (strftime(text, ASCTIME_SIZE, "%c\n", parts)) return text;
    errno = EOVERFLOW;
    return NULL;
}

char *ctime_r(const time_t *moment, char *text)
{
    struct tm parts;
    return localtime_r(moment, &parts) ? asctime_r(&parts, text) : NULL;
}

static struct tm shared_parts;
static char shared_text[64];

struct tm *gmtime(const time_t *moment) { return gmtime_r(moment, &shared_parts); }
struct tm *localtime(const time_t *moment) { return localtime_r(moment, &shared_parts); }

char *asctime(const struct tm *parts)
{
    return strftime(shared_text, sizeof shared_text, "%c\n", parts) ? shared_text : NULL;
}

char *ctime(const time_t *moment) { return localtime(moment) ? asctime(&shared_parts) : NULL; }
