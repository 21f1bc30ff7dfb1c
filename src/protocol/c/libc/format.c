/* Reads a printf format and writes everything but floating-point numbers. */
#define __DENET_PLAIN_MEMORY_FUNCTIONS
#include <errno.h>
#include <string.h>

#include "format.h"

/* Writes `size` bytes: those of `bytes`, or else copies of `filler`. */
static inline void emit(struct sink *sink, const char *bytes, char filler, size_t size)
{
    sink->total += size;
    while (size) {
        if (!sink->room) {
            if (!sink->drain) return;
            sink->drain(sink);
        }
        size_t part = smaller(size, sink->room);
        if (bytes) memcpy(sink->at, bytes, part), bytes += part;
        else memset(sink->at, filler, part);
        sink->at += part;
        sink->room -= part;
        size -= part;
    }
}

void __put(struct sink *sink, const char *bytes, size_t size) { emit(sink, bytes, 0, size); }

void __put_repeated(struct sink *sink, char c, long count)
{
    if (count > 0) emit(sink, NULL, c, count);
}

long __open_field(struct sink *sink, const struct conversion *how, const char *prefix, size_t size)
{
    size_t prefix_size = 0;
    while (prefix[prefix_size]) prefix_size++;
    long padding = how->width - (long)(prefix_size + size);
    if (!how->left && !how->zeros) __put_repeated(sink, ' ', padding);
    if (prefix_size) __put(sink, prefix, prefix_size);
    if (!how->left && how->zeros) __put_repeated(sink, '0', padding);
    return how->left ? padding : 0;
}

char *__digits(char *end, uint64_t value, unsigned base, bool upper)
{
    if (base == 10) {
        for (; value > UINT32_MAX; value /= 10) *--end = '0' + value % 10;
        for (uint32_t rest = value; rest; rest /= 10) *--end = '0' + rest % 10;
    } else {
        const char *symbols = upper ? "0123456789ABCDEF" : "0123456789abcdef";
        for (; value; value >>= __builtin_ctz(base)) *--end = symbols[value & (base - 1)];
    }
    return end;
}

static void format_text(struct sink *sink, struct conversion *how, const char *text, size_t size)
{
    how->zeros = false;
    long trailing = __open_field(sink, how, "", size);
    __put(sink, text, size);
    __put_repeated(sink, ' ', trailing);
}

static void format_string(struct sink *sink, struct conversion *how, const char *text)
{
    size_t limit = how->precision < 0 ? SIZE_MAX : (size_t)how->precision;
    if (!text) {
        text = limit >= 6 ? "(null)" : "";
    } else if (is_near_null(text) && limit) {
        __fail_access("the argument for %%s is the number %ld, not a string", (long)text);
    } else if (how->length == LONG) {
        const wchar_t *wide = (const wchar_t *)text;
        size_t size = 0;
        while (size < limit && wide[size]) size++;
        how->zeros = false;
        long trailing = __open_field(sink, how, "", size);
        for (size_t i = 0; i < size; i++) __put_repeated(sink, wide[i] < 128 ? wide[i] : '?', 1);
        __put_repeated(sink, ' ', trailing);
        return;
    }
    format_text(sink, how, text, limit == SIZE_MAX ? strlen(text) : strnlen(text, limit));
}

static void format_integer(struct sink *sink, struct conversion *how, uint64_t value, unsigned base)
{
    bool is_signed = how->letter == 'd' || how->letter == 'i', is_pointer = how->letter == 'p';
    int unused = is_pointer || how->length == LONG ? 0 : 64 - (8 << how->length);
    value <<= unused;
    value = is_signed ? (uint64_t)((int64_t)value >> unused) : value >> unused;

    char prefix[4] = "", *mark = prefix;
    if (is_signed && (int64_t)value < 0) *mark++ = '-', value = -value;
    else if ((is_signed || is_pointer) && how->sign) *mark++ = how->sign;
    if (value && (is_pointer || (how->alternate && (base == 16 || base == 2)))) {
        *mark++ = '0';
        *mark = is_pointer ? 'x' : how->letter;
    }

    char text[64], *end = text + sizeof text;
    char *digits = __digits(end, value, base, how->letter == 'X');
    long zeros = (how->precision < 0 ? 1 : how->precision) - (end - digits);
    if (zeros <= 0) zeros = base == 8 && how->alternate;
    if (how->precision >= 0) how->zeros = false;
    long trailing = __open_field(sink, how, prefix, zeros + (end - digits));
    __put_repeated(sink, '0', zeros);
    __put(sink, digits, end - digits);
    __put_repeated(sink, ' ', trailing);
}

static bool read_flag(struct conversion *how, char flag)
{
    switch (flag) {
    case '-': return how->left = true;
    case '0': return how->zeros = true;
    case '#': return how->alternate = true;
    case '+': return (how->sign = '+');
    case ' ': return how->sign || (how->sign = ' ');
    /* Grouping, which the "C" locale does without. */
    case '\'': return true;
    }
    return false;
}

/* A width or precision: digits, or a star that stands for an argument. */
static long read_amount(const char **format, va_list *next, va_list first)
{
    if (**format != '*') return read_count(format);
    ++*format;
    seek_argument(next, first, read_position(format));
    return va_arg(*next, int);
}

static struct conversion read_conversion(const char **format, va_list *next, va_list first)
{
    struct conversion how = { .precision = -1 };
    long position = read_position(format);
    while (read_flag(&how, **format)) ++*format;
    how.width = read_amount(format, next, first);
    if (how.width < 0) how.left = true, how.width = -how.width;
    if (**format == '.') {
        ++*format;
        how.precision = read_amount(format, next, first);
    }
    how.length = read_length(format);
    how.letter = *(*format)++;
    seek_argument(next, first, position);
    return how;
}

/* False if the letter is not one of printf's. */
static bool convert(struct sink *sink, struct conversion *how, va_list *next)
{
    switch (how->letter) {
    case 'd': case 'i': case 'u':
        format_integer(sink, how, va_arg(*next, uint64_t), 10);
        break;
    case 'x': case 'X':
        format_integer(sink, how, va_arg(*next, uint64_t), 16);
        break;
    case 'o':
        format_integer(sink, how, va_arg(*next, uint64_t), 8);
        break;
    case 'b': case 'B':
        format_integer(sink, how, va_arg(*next, uint64_t), 2);
        break;
    case 'p': {
        uint64_t address = va_arg(*next, uint64_t);
        if (address) format_integer(sink, how, address, 16);
        else format_text(sink, how, "(nil)", 5);
        break;
    }
    case 'c':
        format_text(sink, how, &(char){ va_arg(*next, int) }, 1);
        break;
    case 's':
        format_string(sink, how, va_arg(*next, char *));
        break;
    case 'm':
        how->length = PLAIN;
        format_string(sink, how, strerror(errno));
        break;
    case 'f': case 'F': case 'e': case 'E': case 'g': case 'G': case 'a': case 'A':
        __format_real(sink, how, va_arg(*next, double));
        break;
    case 'n': {
        void *place = va_arg(*next, void *);
        if (is_near_null(place)) __fail_access("the argument for %%n is not a pointer");
        store_integer(place, how->length, sink->total);
        break;
    }
    case '%':
        __put(sink, "%", 1);
        break;
    default:
        return false;
    }
    return true;
}

int __format(struct sink *sink, const char *format, va_list arguments)
{
    va_list next = arguments;
    for (;;) {
        const char *start = format;
        while (*format && *format != '%') format++;
        __put(sink, start, format - start);
        if (!*format) break;

        start = format++;
        struct conversion how = read_conversion(&format, &next, arguments);
        if (!how.letter || how.width > INT32_MAX || how.precision > INT32_MAX) {
            errno = how.letter ? EOVERFLOW : EINVAL;
            return -1;
        }
        if (!convert(sink, &how, &next)) __put(sink, start, format - start);
    }
    if (sink->total <= INT32_MAX) return sink->total;
    errno = EOVERFLOW;
    return -1;
}
