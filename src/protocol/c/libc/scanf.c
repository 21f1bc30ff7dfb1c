/* The scanf family. Like glibc's, it looks one character ahead, so "1e" passes as a number. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "format.h"

struct scanner {
    /* Read when there is no file. */
    const unsigned char *text;
    FILE *file;
    long consumed;
    /* How many more characters the field may have. */
    long width;
    /* The field so far, terminated. */
    char *field;
    size_t size, capacity;
};

enum outcome { MATCHED, MISMATCHED, ENDED };

static int peek(struct scanner *in)
{
    if (in->file) return ungetc(fgetc(in->file), in->file);
    return *in->text ? *in->text : EOF;
}

static int advance(struct scanner *in)
{
    in->consumed++;
    return in->file ? fgetc(in->file) : *in->text++;
}

static void skip_spaces(struct scanner *in)
{
    while (is_space(peek(in))) advance(in);
}

/* Adds the next character to the field, if it is wanted and fits. */
static bool take_if(struct scanner *in, bool wanted)
{
    if (!wanted || !in->width || peek(in) == EOF) return false;
    if (in->size + 2 > in->capacity) {
        in->capacity = in->size * 2 + 64;
        in->field = realloc(in->field, in->capacity);
    }
    in->field[in->size++] = advance(in);
    in->field[in->size] = 0;
    in->width--;
    return true;
}

static bool take(struct scanner *in, char c) { return take_if(in, lower(peek(in)) == c); }

static bool take_word(struct scanner *in, const char *word)
{
    while (*word && take(in, *word)) word++;
    return !*word;
}

static void take_sign(struct scanner *in) { take_if(in, peek(in) == '+' || peek(in) == '-'); }

static bool take_digits(struct scanner *in, unsigned base)
{
    size_t before = in->size;
    while (take_if(in, digit_value(peek(in)) < base)) {}
    return in->size > before;
}

static bool scan_integer(struct scanner *in, char letter, enum length length, void *place)
{
    unsigned base = letter == 'i' ? 0 : letter == 'o' ? 8 : strchr("du", letter) ? 10 : 16;
    if (letter == 'p' && take(in, '(')) {
        if (!take_word(in, "nil)")) return false;
    } else {
        take_sign(in);
        bool zero = take(in, '0');
        if (zero && (!base || base == 16) && take(in, 'x')) base = 16;
        if (!base) base = zero ? 8 : 10;
        if (!take_digits(in, base) && !zero) return false;
    }
    bool is_signed = letter == 'd' || letter == 'i';
    uint64_t value = is_signed ? strtol(in->field, NULL, base) : strtoul(in->field, NULL, base);
    if (place) store_integer(place, letter == 'p' ? LONG : length, value);
    return true;
}

static bool take_real(struct scanner *in)
{
    take_sign(in);
    if (take(in, 'n')) return take_word(in, "an");
    if (take(in, 'i')) return take_word(in, "nf") && (!take(in, 'i') || take_word(in, "nity"));
    bool zero = take(in, '0'), hex = zero && in->width > 1 && take(in, 'x');
    unsigned base = hex ? 16 : 10;
    bool digits = take_digits(in, base) || (zero && !hex), point = take(in, '.');
    if (point) digits |= take_digits(in, base);
    if (digits && take(in, hex ? 'p' : 'e')) {
        take_sign(in);
        take_digits(in, 10);
    }
    return digits || (hex && point);
}

static bool scan_real(struct scanner *in, enum length length, void *place)
{
    if (!take_real(in)) return false;
    if (!place) return true;
    if (length == LONG) *(double *)place = strtod(in->field, NULL);
    else *(float *)place = strtof(in->field, NULL);
    return true;
}

/* Reads what follows "%[". False if it has no end. */
static bool read_set(const char **format, bool members[256])
{
    const unsigned char *first = (const unsigned char *)*format;
    bool inverted = *first == '^';
    first += inverted;
    memset(members, inverted, 256);
    const unsigned char *at = first;
    for (; *at != ']' || at == first; at++) {
        if (!*at) return false;
        if (*at == '-' && at > first && at[1] != ']' && at[-1] <= at[1]) {
            memset(members + at[-1], !inverted, at[1] - at[-1]);
        } else {
            members[*at] = !inverted;
        }
    }
    *format = (const char *)at + 1;
    return true;
}

/* Scans %c, %s, or with `members` a set. */
static bool scan_text(struct scanner *in, char letter, const bool *members, bool allocate,
                      void *place)
{
    for (int c; (c = peek(in)) != EOF;) {
        if (!take_if(in, letter == 'c' || (letter == 's' ? !is_space(c) : members[c]))) break;
    }
    if (!in->size) return false;
    if (place && allocate) place = *(void **)place = malloc(in->size + 1);
    if (place) memcpy(place, in->field, in->size + (letter != 'c'));
    return true;
}

static enum outcome match(struct scanner *in, unsigned char c)
{
    if (peek(in) != c) return peek(in) == EOF ? ENDED : MISMATCHED;
    advance(in);
    return MATCHED;
}

/* Carries out the conversion that follows a '%'. */
static enum outcome convert(struct scanner *in, const char **format, va_list *next, va_list first,
                            int *assigned)
{
    seek_argument(next, first, read_position(format));
    bool discard = **format == '*';
    *format += discard;
    long width = read_count(format);
    bool allocate = **format == 'm';
    *format += allocate;
    enum length length = read_length(format);
    char letter = *(*format)++;
    bool members[256];
    if (!letter || (letter == '[' && !read_set(format, members))) return MISMATCHED;

    if (letter != 'c' && letter != '[' && letter != 'n') skip_spaces(in);
    if (letter == '%') return match(in, '%');
    if (letter != 'n' && peek(in) == EOF) return ENDED;
    if (!strchr("cs[ndiuoxXpaAeEfFgG", letter)) return MISMATCHED;
    void *place = discard ? NULL : va_arg(*next, void *);
    if (!discard && is_near_null(place)) {
        __fail_access("scanf's argument for %%%c is not a pointer; is an & missing?", letter);
    }
    if (letter == 'n') {
        if (place) store_integer(place, length, in->consumed);
        return MATCHED;
    }

    in->size = 0;
    in->width = width ? width : letter == 'c' ? 1 : INT64_MAX;
    bool matched = strchr("cs[", letter)     ? scan_text(in, letter, members, allocate, place)
                 : strchr("diuoxXp", letter) ? scan_integer(in, letter, length, place)
                                             : scan_real(in, length, place);
    *assigned += matched && place;
    return matched ? MATCHED : MISMATCHED;
}

static int scan(struct scanner *in, const char *format, va_list arguments)
{
    va_list next = arguments;
    int assigned = 0;
    enum outcome outcome = MATCHED;
    while (outcome == MATCHED && *format) {
        char c = *format++;
        if (is_space(c)) skip_spaces(in);
        else if (c != '%') outcome = match(in, c);
        else outcome = convert(in, &format, &next, arguments, &assigned);
    }
    free(in->field);
    return outcome == ENDED && !assigned ? EOF : assigned;
}

int vsscanf(const char *text, const char *format, va_list arguments)
{
    return scan(&(struct scanner){ .text = (const unsigned char *)text }, format, arguments);
}

int vfscanf(FILE *file, const char *format, va_list arguments)
{
    return scan(&(struct scanner){ .file = file }, format, arguments);
}

int vscanf(const char *format, va_list arguments) { return vfscanf(stdin, format, arguments); }

int sscanf(const char *text, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vsscanf(text, format, arguments));
}

int fscanf(FILE *file, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vfscanf(file, format, arguments));
}

int scanf(const char *format, ...) { RETURN_WITH_ARGUMENTS(format, vscanf(format, arguments)); }
