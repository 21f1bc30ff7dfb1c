#include "common.h"
#include <arpa/inet.h>
#include <getopt.h>
#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <sys/param.h>
#include <sys/time.h>
#include <time.h>

static void calendar(void)
{
    static const char all[] = "%a %A %b %B %C %d %D %e %F %g %G %H %I %j %k %l %m %M %p %P %r %R %s "
                              "%S %T %u %U %V %w %W %x %X %y %Y %z %Z %% %-d %_m %0e %Q";
    static const time_t moments[] = { 0, -1, 951782400, 1609459199, 1609632000, 4107542400 };
    char text[300];
    for (int i = 0; i < COUNT(moments); i++) {
        strftime(text, sizeof text, hide(all), localtime(&moments[i]));
        say("%s%s\n", ctime(&moments[i]), text);
    }
    uint32_t hash = 0;
    for (int i = 0; i < 5000; i++) {
        time_t moment = (long)next_bits() >> 29;
        struct tm parts;
        hash = fold(hash, text, strftime(text, sizeof text, hide(all), gmtime_r(&moment, &parts)));
        parts.tm_mon -= below(40);
        parts.tm_mday += below(400);
        parts.tm_sec -= below(100000);
        moment = mktime(&parts);
        hash = fold(hash, &moment, sizeof moment) + parts.tm_yday;
    }
    say("calendar %08x\n", hash);
    SHOW_LONG(strftime(text, 4, "%Y", gmtime(moments)));
    struct timeval a = { 5, 100 }, b = { 2, 999999 }, c;
    timersub(&a, &b, &c);
    say("%ld.%06ld %d\n", c.tv_sec, c.tv_usec, timercmp(&a, &b, >));
}

static void generators(void)
{
    unsigned seeds[] = { 0, 42, UINT_MAX };
    SHOW_LONG(random());
    SHOW_LONG(lrand48());
    for (int i = 0; i < COUNT(seeds); i++) {
        srandom(seeds[i]);
        srand48(seeds[i]);
        for (int n = 0; n < 2; n++) say("%ld %d %.15f ", random(), rand_r(&seeds[i]), drand48());
        say("%ld\n", mrand48());
    }
}

static int by_tens(const void *a, const void *b) { return *(int *)a / 10 - *(int *)b / 10; }

static void sorting(void)
{
    int items[41];
    for (int i = 0; i < COUNT(items); i++) items[i] = below(90);
    qsort(items, COUNT(items), sizeof *items, by_tens);
    for (int i = 0; i < COUNT(items); i++) say("%d ", items[i]);
    for (int key = 5; key < 100; key += 30) {
        int *found = bsearch(&key, items, COUNT(items), sizeof *items, by_tens);
        say("@%ld", found ? found - items : -1);
    }
    say("\n%d %d %ld %d\n", div(-7, 2).quot, div(-7, 2).rem, hide(&labs)(-3), MAX(MIN(1, 2), 0));
}

static void options(void)
{
    char *words[] = { "node", "-ab", "1", "-b2", "-xa", "-c", "-c3", "--rate=4", "--ra", "5",
                      "--quiet", "--nope", "--", "-a", NULL };
    int quiet = 0, letter;
    struct option named[] = { { "rate", required_argument, NULL, 'r' }, { "quiet", 0, &quiet, 9 }, { 0 } };
    opterr = 0;
    while ((letter = getopt_long(COUNT(words) - 1, words, "ab:c::", named, NULL)) != -1) {
        say("%c=%s@%d ", letter ? letter : '0', optarg ? optarg : "", optind);
    }
    say("%d %d\n", optind, quiet);
    optind = 1;
    while ((letter = getopt(2, words, ":ab:")) != -1) say("%c", letter);
    say(" %c\n", optopt);
}

static void addresses(void)
{
    static const char *texts[] = { "10.1.2.3", "127.1", "0x7f.010.0.1", "256.1.1.1", "1.2.3.4.5", "1.", "7" };
    for (int i = 0; i < COUNT(texts); i++) {
        struct in_addr address = { inet_addr(texts[i]) };
        char text[INET_ADDRSTRLEN];
        say("%08x %s %s ", ntohl(address.s_addr), inet_ntoa(address),
            inet_ntop(AF_INET, &address, text, sizeof text));
        say("%d\n", inet_pton(AF_INET, texts[i], &address));
    }
    say("%x %lx\n", htons(hide(0x1234)), htobe64(1));
}

static void on_signal(int number) { say("signal %d\n", number); }

static void utilities(void)
{
    calendar();
    generators();
    sorting();
    options();
    addresses();
    signal(SIGUSR1, on_signal);
    raise(SIGUSR1);
    say("%s %s\n", setlocale(LC_ALL, NULL), localeconv()->decimal_point);
    setenv("LIBC_TEST", "first", 1);
    setenv("LIBC_TEST", "second", 0);
    SHOW("%s", getenv("LIBC_TEST"));
    unsetenv("LIBC_TEST");
    SHOW_LONG(getenv("LIBC_TEST") == NULL);
    SHOW_CALL(setenv("A=B", "", 1));
    say("%zu %zu %zu %zu %zu %d\n", sizeof(long), sizeof(time_t), sizeof(int_fast16_t),
        sizeof(wchar_t), sizeof(struct timeval), CHAR_MIN);
}
