#include "common.h"
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>

struct pair { int a; double b; };

static void mixed_arguments(int count, ...)
{
    va_list list, again;
    va_start(list, count);
    va_copy(again, list);
    while (count--) say("%d ", va_arg(list, int));
    say("%g ", va_arg(list, double));
    say("%g ", va_arg(list, struct pair).b);
    say("%s ", va_arg(list, char *));
    say("%d\n", va_arg(again, int));
    va_end(again);
    va_end(list);
}

static void printing(void)
{
    say("%ld %d | %d %d | %ld %ld\n", 5000000000L, 7, (size_t)42, 7, 7, 7);
    say("%d %lld %lu %hhd %hu\n", 5000000000L, LLONG_MIN, ULONG_MAX, 200, -1);
    say("%" PRId64 " %" PRIx32 " %zu %td %jd\n", INT64_MAX, UINT32_MAX, SIZE_MAX, 1L, INTMAX_MIN);
    say("[%5s] [%-5s] [%.2s] [%s] [%.3s] [%p] [%5c] [%ls]\n", "ab", "ab", "abc", hide((char *)NULL),
        hide((char *)NULL), NULL, 'x', L"wide");
    say("%2$s %1$*3$d %2$s\n", 4, "two", 3);
    say("[%y] [%'d] [%%] [%Lf]\n", 1234567, (long double)hide(10) / 4);
    say("%.0f %.0f %.0f %.2f %.1f %g %g\n", 0.5, 1.5, 2.5, 2.675, 0.25, 100000.0, 999999.5);
    say("%f\n%.30e %a %a\n", DBL_MAX, 5e-324, 0.1, DBL_MIN / 4);
    say("%f %F %e %g\n", INFINITY, -INFINITY, NAN, -0.0);
    mixed_arguments(3, -1, 2, 3, 4.5, (struct pair){ 6, 7.5 }, "eight");

    char small[8], *made;
    int count;
    SHOW_LONG(snprintf(small, hide(sizeof small), "%s%n-%d", "hello", &count, 123456));
    SHOW_LONG(snprintf(NULL, 0, "%5000d", hide(1)));
    SHOW_LONG(asprintf(&made, "%s/%03d", small, count));
    errno = ENOENT;
    say("%s %m\n", made);
    SHOW_CALL(snprintf(small, sizeof small, hide("%"), 0));
    SHOW_CALL(snprintf(small, sizeof small, hide("%9999999999d"), 0));
}

static void scanning(void)
{
    int a = 0, b = 0, used = 0;
    char word[16] = "", rest[16] = "", *made = NULL;
    double x = 0;
    SHOW_LONG(sscanf("link 12 0x1f 2.5e3 left over", "%15s %d %i %lf %n%[^\n]", word, &a, &b, &x, &used, rest));
    say("%s %d %d %g %d %s\n", word, a, b, x, used, rest);
    SHOW_LONG(sscanf("  ", "%d", &a));
    SHOW_LONG(sscanf("x", "%d", &a));
    SHOW_LONG(sscanf("50% of it", "%d%% %*s %ms", &a, &made));
    SHOW_LONG(sscanf("1 2", "%2$d %1$d", &b, &used));
    say("%d %s %d %d\n", a, made, b, used);
}

static void parsing(void)
{
    static const char *texts[] = {
        "", " +12x", "-0x", "0X1f", "017", "z", "9223372036854775808", "-9223372036854775808",
        "18446744073709551616", "1e", ".5e+1", "1e309", "4.9e-324", "2e-324", "0x1.8p1", "-infinity",
        "nan(1)x", "9007199254740993", "1.00000005960464477539062500001", "1e99999999999999999999",
    };
    for (int i = 0; i < COUNT(texts); i++) {
        const char *text = hide(texts[i]);
        char *end;
#define PARSE(format, call) \
    errno = 0, say(" " format, call), say("/%d%s", (int)(end - text), errno == ERANGE ? "!" : "")
        say("[%s] %d", text, atoi(text));
        PARSE("%ld", strtol(text, &end, 0));
        PARSE("%lu", strtoul(text, &end, 16));
        PARSE("%lld", strtoll(text, &end, 36));
        PARSE("%.17g", strtod(text, &end));
        PARSE("%.9g", strtof(text, &end));
        say("\n");
    }
}

static void formats(void)
{
    printing();
    scanning();
    parsing();
}
