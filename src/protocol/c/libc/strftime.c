/* strftime in the "C" locale, with glibc's padding flags. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "calendar.h"
#include "format.h"

static const char *const weekdays[] = {
    "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
};
static const char *const months[] = {
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December",
};

/* What a conversion stands for: a format to expand, or else a number. */
struct field {
    const char *format;
    long number;
    int width;
    char padding;
};

static struct field text(const char *format) { return (struct field){ .format = format }; }
static struct field zeros(long n, int width) { return (struct field){ NULL, n, width, '0' }; }
static struct field spaces(long n) { return (struct field){ NULL, n, 2, '_' }; }

/* An ISO week belongs to the year that holds its Thursday. */
static struct field iso_field(char letter, long year, int day, int days_since_monday)
{
    int thursday = day - days_since_monday + 3;
    if (thursday < 0) thursday += days_in_year(--year);
    else if (thursday >= days_in_year(year)) thursday -= days_in_year(year++);
    if (letter == 'G') return zeros(year, 1);
    return zeros(letter == 'g' ? modulo(year, 100) : thursday / 7 + 1, 2);
}

static struct field field_for(char letter, const struct tm *t)
{
    long year = (long)t->tm_year + TM_BASE_YEAR;
    int hour12 = (t->tm_hour + 11) % 12 + 1, days_since_monday = (t->tm_wday + 6) % 7;
    switch (letter) {
    case 'a': case 'A':
        return text((size_t)t->tm_wday < COUNT(weekdays) ? weekdays[t->tm_wday] : "?");
    case 'b': case 'B': case 'h':
        return text((size_t)t->tm_mon < COUNT(months) ? months[t->tm_mon] : "?");
    case 'c': return text("%a %b %e %T %Y");
    case 'C': return zeros(floor_divide(year, 100), 2);
    case 'd': return zeros(t->tm_mday, 2);
    case 'D': case 'x': return text("%m/%d/%y");
    case 'e': return spaces(t->tm_mday);
    case 'F': return text("%Y-%m-%d");
    case 'g': case 'G': case 'V': return iso_field(letter, year, t->tm_yday, days_since_monday);
    case 'H': return zeros(t->tm_hour, 2);
    case 'I': return zeros(hour12, 2);
    case 'j': return zeros(t->tm_yday + 1, 3);
    case 'k': return spaces(t->tm_hour);
    case 'l': return spaces(hour12);
    case 'm': return zeros(t->tm_mon + 1, 2);
    case 'M': return zeros(t->tm_min, 2);
    case 'n': return text("\n");
    case 'p': return text(t->tm_hour < 12 ? "AM" : "PM");
    case 'P': return text(t->tm_hour < 12 ? "am" : "pm");
    case 'r': return text("%I:%M:%S %p");
    case 'R': return text("%H:%M");
    case 's': {
        struct tm copy = *t;
        return zeros(mktime(&copy), 1);
    }
    case 'S': return zeros(t->tm_sec, 2);
    case 't': return text("\t");
    case 'T': case 'X': return text("%H:%M:%S");
    case 'u': return zeros(days_since_monday + 1, 1);
    case 'U': return zeros((t->tm_yday + 7 - t->tm_wday) / 7, 2);
    case 'w': return zeros(t->tm_wday, 1);
    case 'W': return zeros((t->tm_yday + 7 - days_since_monday) / 7, 2);
    case 'y': return zeros(modulo(year, 100), 2);
    case 'Y': return zeros(year, 1);
    case 'z': return text("+0000");
    case 'Z': return text(t->tm_zone ? t->tm_zone : "UTC");
    case '%': return text("%");
    }
    return (struct field){ 0 };
}

static void expand(struct sink *sink, const char *format, const struct tm *parts)
{
    while (*format) {
        const char *start = format;
        if (*format++ != '%' || !*format) {
            __put(sink, start, 1);
            continue;
        }
        char flag = strchr("-_0", *format) ? *format++ : 0;
        if (*format == 'E' || *format == 'O') format++;
        char letter = *format ? *format++ : 0, digits[24];
        struct field field = field_for(letter, parts);
        if (field.format && strchr("abh", letter)) {
            __put(sink, field.format, strnlen(field.format, 3));
        } else if (field.format) {
            expand(sink, field.format, parts);
        } else if (field.width) {
            char padding = flag ? flag : field.padding;
            int width = padding == '-' ? 0 : field.width;
            int size = sprintf(digits, padding == '0' ? "%0*ld" : "%*ld", width, field.number);
            __put(sink, digits, size);
        } else {
            __put(sink, start, format - start);
        }
    }
}

size_t strftime(char *result, size_t size, const char *format, const struct tm *parts)
{
    struct sink sink = { result, size, 0, NULL };
    expand(&sink, format, parts);
    if (sink.total >= size) return 0;
    *sink.at = 0;
    return sink.total;
}
