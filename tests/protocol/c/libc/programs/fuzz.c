/* Seeded cases for printf, scanf and strtod. Each prints a line, or a batch prints one hash. */
#include "common.h"
#include <math.h>

static char format[200], input[2000], line[6000];

#define append(text, ...) sprintf(text + strlen(text), __VA_ARGS__)

static void add_one_of(char *text, const char *choices)
{
    char c = choices[below(strlen(choices))];
    append(text, "%c", c);
}

static double any_double(void)
{
    static const double edges[] = { 0, -0.0, INFINITY, -INFINITY, NAN, 5e-324, 1e-4, 1e22, 1e23, 9.5 };
    uint64_t bits = next_bits();
    double x;
    switch (below(6)) {
    case 0: return PICK(edges);
    case 1: return (double)(bits % 100000) / (1 << below(12));
    case 2: return (double)(int)bits / 1000;
    case 3:
        for (x = 1 - 1.0 / (2 + bits % 100000000); below(5);) x *= 10;
        return x;
    case 4: bits >>= 12;
    }
    memcpy(&x, &bits, sizeof x);
    return isnan(x) ? -NAN : x;
}

static long any_long(void)
{
    long bits = next_bits();
    return below(8) ? bits >> below(64) : 0;
}

static void print_case(void)
{
    static const char *lengths[] = { "", "", "hh", "h", "l", "ll", "z", "j", "t" };
    static const char *texts[] = { "", "a", "hello", "a longer piece of text", NULL };
    char letter = "diuxXobcspfFeEgGaA%"[below(19)], result[1500];
    bool real = strchr("fFeEgGaA", letter);
    strcpy(format, "<%");
    while (below(2)) add_one_of(format, "-+ #0");
    int width = below(2) ? below(60) - 30 : 0, precision = below(20) ? below(24) - 3 : below(800);
    bool stars = below(2);
    if (stars) strcat(format, "*.*");
    if (!stars && width > 0) append(format, "%d", width);
    if (!stars && precision >= 0 && below(3)) append(format, ".%.0d", precision);
    if (strchr("diuxXob", letter)) strcat(format, PICK(lengths));
    append(format, "%c>%%d", letter);

    size_t size = below(8) ? sizeof result : 1 + below(12);
    double x = any_double();
    long n = letter == 's' ? (long)PICK(texts) : letter == 'c' ? 32 + below(95) : any_long();
#define PRINT(value) \
    stars ? snprintf(result, size, format, width, precision, value, 7) \
          : snprintf(result, size, format, value, 7)
    int length = real ? PRINT(x) : PRINT(n);
    /* glibc drops the zeros that %#g must keep when rounding up calls for an exponent. */
    if (strchr("gG", letter) && strchr(format, '#') && fabs(x) >= 9) {
        char plain[32];
        sprintf(plain, "%.20e", fabs(x));
        if (*plain == '9') length = *result = 0;
    }
    sprintf(line, "%s %d %d %d %s", format, width, precision, length, result);
}

static void add_token(void)
{
    static const char *words[] = { "inf", "INFINITY", "infin", "nan", "na", "0x", "0X1p", "1e", "1e+",
                                   ".", "-", "(nil)", "%", "abc", "]", "0", "0x.8", "1.e2", "08" };
    int digits = below(20);
    switch (below(6)) {
    case 0: strcat(input, PICK(words)); break;
    case 1: append(input, "%ld", any_long()); break;
    case 2: append(input, "%#lx", any_long()); break;
    case 3: append(input, "%.*g", digits, any_double()); break;
    case 4: append(input, "%a", any_double()); break;
    default: while (below(6)) add_one_of(input, "0019afxXeEp+-.. \t,");
    }
    if (below(3)) add_one_of(input, "  \n,");
}

static void add_conversion(void)
{
    static const char *kinds[] = {
        "d", "i", "u", "x", "o", "hhd", "hi", "ld", "li", "llu", "zx", "p", "f", "lf", "le", "lg", "la",
        "s", "c", "n", "[0-9]", "[^, ]", "[]a-f-]", "[^]0]", "[f-a.+-]",
    };
    if (!below(3)) add_one_of(format, "   ,0");
    if (!below(30)) strcat(format, "%%");
    strcat(format, below(6) ? "%" : "%*");
    if (!below(3)) append(format, "%d", 1 + below(8));
    strcat(format, PICK(kinds));
}

static void scan_case(void)
{
    union { char text[400]; uint64_t bits; } places[3];
    memset(places, 0, sizeof places);
    *input = *format = 0;
    for (int n = below(5); n; n--) add_token();
    for (int n = 1 + below(3); n; n--) add_conversion();
    int result = sscanf(input, format, &places[0], &places[1], &places[2]);
    sprintf(line, "[%s] [%s] %d", format, input, result);
    for (int i = 0; i < 3; i++) append(line, " %lx/%x", places[i].bits, fold(0, &places[i], 400));
}

static void parse_case(void)
{
    *input = 0;
    int kind = below(4), digits = below(10) ? 30 : 900;
    if (kind == 0) {
        add_token();
    } else if (kind == 1) {
        /* Halfway between two floats, or just over. */
        double x = 2 * below(1 << 24) + 1;
        x = ldexp(x, below(4) ? -below(40) : -150);
        sprintf(input, "%.160f%s", x, below(2) ? "1" : "");
    } else if (kind == 2) {
        /* The same for doubles. */
        uint64_t odd = next_bits() >> 10 | 1UL << 53 | 1;
        odd <<= below(10);
        sprintf(input, "%lu.%0*d", odd, digits, below(2));
    } else {
        bool hex = !below(4);
        strcpy(input, hex ? "0x" : "");
        for (int n = below(digits), point = below(digits); n >= 0; n--) {
            add_one_of(input, n == point ? "." : hex ? "00018f" : "00012345678999");
        }
        append(input, "%c%d", hex ? 'p' : 'e', hex ? below(2400) - 1200 : below(800) - 400);
    }
    char *end;
    errno = 0;
    double x = strtod(input, &end);
    sprintf(line, "[%s] %a %d %d", input, x, (int)(end - input), errno);
    append(line, " %a", strtof(input, NULL));
    int base = below(3) ? 0 : 2 + below(35);
    errno = 0;
    long n = below(2) ? strtol(input, &end, base) : strtoul(input, &end, base);
    append(line, " %d %ld %d %d", base, n, (int)(end - input), errno);
}

static void run_cases(long count, bool each)
{
    void (*kinds[])(void) = { print_case, scan_case, parse_case };
    uint32_t hash = 0;
    for (long i = 1; i <= count; i++) {
        kinds[i % 3]();
        hash = fold(hash, line, strlen(line));
        for (char *at = line; (at = strchr(at, '\n'));) *at = '$';
        if (each) say("%s\n", line);
        else if (i % 3000 == 0) say("%ld %08x\n", i, hash);
    }
}

static void fuzz(void) { run_cases(60000, false); }

static void fuzz_at_length(void)
{
    generator = 2 * atol(getenv("FUZZ_SEED")) + 1;
    run_cases(atol(getenv("FUZZ_CASES")), true);
}
