#include "common.h"
#include <ctype.h>
#include <strings.h>

static int sign_of(int x) { return (x > 0) - (x < 0); }
static long offset_in(const void *base, const void *found) { return found ? (char *)found - (char *)base : -1; }

static void compare_and_search(const char *a, const char *b)
{
    say("[%s] [%s]: %d %d %d %d %d,", a, b, sign_of(strcmp(a, b)), sign_of(strncmp(a, b, 3)),
        sign_of(strcasecmp(a, b)), sign_of(strncasecmp(a, b, 3)), sign_of(strcoll(a, b)));
    say(" %zu %zu %ld %ld %ld %ld,", strspn(a, b), strcspn(a, b), offset_in(a, strpbrk(a, b)),
        offset_in(a, strstr(a, b)), offset_in(a, strcasestr(a, b)),
        offset_in(a, memmem(a, strlen(a), b, strlen(b))));
    say(" %ld %ld %ld %ld %ld %ld %ld\n", offset_in(a, strchr(a, *b)), offset_in(a, strrchr(a, *b)),
        offset_in(a, strchrnul(a, *b)), offset_in(a, index(a, *b)), offset_in(a, rindex(a, *b)),
        offset_in(a, memchr(a, *b, strlen(a))), offset_in(a, memrchr(a, *b, strlen(a))));
}

static void copy(const char *text)
{
    char to[32];
#define COPY(call) \
    memset(to, '.', sizeof to), strcpy(to, "xy"), say(" %ld:", offset_in(to, call)); \
    for (int i = 0; i < 16; i++) fputc(to[i] ? to[i] : '0', stdout)
    COPY(strcpy(to, text));
    COPY(stpcpy(to, text));
    COPY(strncpy(to, text, hide(5)));
    COPY(stpncpy(to, text, hide(5)));
    COPY(strcat(to, text));
    COPY(strncat(to, text, hide(2)));
    COPY(memccpy(to, text, 'b', strlen(text)));
    say(" [%s] [%s] %zu\n", strdup(text), strndup(text, 4), strnlen(text, 4));
}

/* Every short length, at every overlap. */
static void move_memory(void)
{
    uint32_t hash = 0;
    for (int size = 0; size < 70; size++) {
        for (int at = 0; at < 80; at++) {
            unsigned char a[160], b[160];
            for (int i = 0; i < 160; i++) a[i] = b[i] = i + 1;
            hide(&memmove)(a + at, a + 40, size);
            hide(&memset)(b + at, 0x1f0 + size % 15, size);
            int order = sign_of(hide(&memcmp)(a, b, at + size / 2));
            hide(&memcpy)(a + 80 + at % 8, b + at, size);
            b[at + size] = 0;
            hash = fold(fold(hash, a, 160), b, 160) + order + strlen((char *)b + at);
        }
    }
    say("memory %08x\n", hash);
    memcpy(&hash, hide((char *)NULL), hide(0));
}

static void strings(void)
{
    static const char *samples[] = { "", "ab", "abcabc", "ABCd", "cab, \351t\351", "bc" };
    for (int i = 0; i < COUNT(samples); i++) {
        for (int j = 0; j < COUNT(samples); j++) compare_and_search(hide(samples[i]), samples[j]);
        copy(hide(samples[i]));
    }
    move_memory();

    char one[] = ",,a, b,,c ", two[] = ",a,,b", *rest = two, *token;
    for (token = strtok(one, ", "); token; token = strtok(NULL, ", ")) say("<%s>", token);
    while ((token = strsep(&rest, ","))) say("[%s]", token);
    say(" %d %d %d\n", strtok(NULL, ",") == NULL, hide(&ffs)(0), hide(&ffs)(40));

    int (*classes[])(int) = { isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                              islower, isprint, ispunct, isspace, isupper, isxdigit };
    for (int i = 0; i < COUNT(classes); i++) {
        for (int c = EOF; c < 130; c++) fputc(hide(classes[i])(c) ? '#' : '.', stdout);
        say("\n");
    }
    for (int c = '0'; c <= '~'; c++) say("%c%c", tolower(c), toupper(c));
    say("\n%s; %s; %s\n", strerror(0), strerror(ERANGE), strerror(4000));
}
