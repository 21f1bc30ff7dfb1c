/* printf's floating-point conversions, worked out from the double's exact digits. */
#include <math.h>

#include "format.h"
#include "real.h"

/* The value 0.DIGITS * base^point. The last digit is never 0, so zero has none. */
struct numeral {
    char *digits;
    long count, point;
    /* A double has at most 767 significant decimal digits. */
    char storage[800];
};

static void drop_final_zeros(struct numeral *number)
{
    while (number->count && number->digits[number->count - 1] == '0') number->count--;
}

static void expand(struct numeral *number, double value)
{
    char *end = number->storage + sizeof number->storage;
    number->digits = end;
    number->count = 0;
    number->point = 1;
    if (value == 0) return;

    struct binary binary = __binary_of(value);
    int spare = __builtin_ctzl(binary.mantissa), exponent = binary.exponent + spare;
    struct big big;
    big.limbs[0] = binary.mantissa >> spare;
    big.limbs[1] = binary.mantissa >> spare >> 32;
    big.length = big.limbs[1] ? 2 : 1;
    /* Dividing by 2^n is multiplying by 5^n and moving the point n places. */
    __big_scale(&big, exponent < 0 ? 5 : 2, exponent < 0 ? -exponent : exponent);
    while (big.length) {
        char *group = number->digits - 9;
        number->digits = __digits(number->digits, __big_divide(&big, 1000000000), 10, false);
        while (big.length && number->digits > group) *--number->digits = '0';
    }
    number->count = end - number->digits;
    number->point = number->count + (exponent < 0 ? exponent : 0);
    drop_final_zeros(number);
}

/* Keeps the first `kept` digits, with ties to even. */
static void round_to(struct numeral *number, long kept)
{
    if (kept >= number->count) return;
    char *digits = number->digits, first_lost = kept < 0 ? '0' : digits[kept];
    bool is_tie = first_lost == '5' && kept + 1 == number->count;
    bool up = is_tie ? kept > 0 && digits[kept - 1] % 2 : first_lost >= '5';
    if (up) {
        while (kept && digits[kept - 1] == '9') kept--;
        if (kept) digits[kept - 1]++;
        else digits[kept++] = '1', number->point++;
    }
    number->count = kept < 0 ? 0 : kept;
    drop_final_zeros(number);
}

/* Writes `size` digits from index `from`, with zeros on either side of the significant ones. */
static void put_digits(struct sink *sink, const struct numeral *number, long from, long size)
{
    long before = from < 0 ? smaller(-from, size) : 0;
    from += before;
    size -= before;
    long inside = from < number->count ? smaller(number->count - from, size) : 0;
    __put_repeated(sink, '0', before);
    if (inside) __put(sink, number->digits + from, inside);
    __put_repeated(sink, '0', size - inside);
}

/* Writes the number with `places` digits after its point, then `suffix`. */
static void put_number(struct sink *sink, const struct conversion *how, const char *prefix,
                       const struct numeral *number, long places, const char *suffix)
{
    long whole = number->point > 0 ? number->point : 1, suffix_size = 0;
    while (suffix[suffix_size]) suffix_size++;
    bool has_point = places > 0 || how->alternate;
    long trailing = __open_field(sink, how, prefix, whole + has_point + places + suffix_size);
    put_digits(sink, number, number->point - whole, whole);
    __put(sink, ".", has_point);
    put_digits(sink, number, number->point, places);
    __put(sink, suffix, suffix_size);
    __put_repeated(sink, ' ', trailing);
}

enum { EXPONENT_SIZE = 8 };

static char *exponent_text(char text[EXPONENT_SIZE], char letter, long exponent, int min_digits)
{
    char *end = text + EXPONENT_SIZE - 1;
    *end = 0;
    char *start = __digits(end, exponent < 0 ? -exponent : exponent, 10, false);
    while (end - start < min_digits) *--start = '0';
    *--start = exponent < 0 ? '-' : '+';
    *--start = letter;
    return start;
}

static void format_decimal(struct sink *sink, struct conversion *how, char *sign, double value)
{
    struct numeral number;
    expand(&number, value);
    int style = lower(how->letter);
    long places = how->precision < 0 ? 6 : how->precision;
    bool drops_zeros = style == 'g' && !how->alternate;
    if (style == 'g') {
        long significant = places ? places : 1;
        round_to(&number, significant);
        style = number.point > -4 && number.point <= significant ? 'f' : 'e';
        places = significant - (style == 'f' ? number.point : 1);
    } else {
        round_to(&number, places + (style == 'f' ? number.point : 1));
    }

    char text[EXPONENT_SIZE], *suffix = "";
    if (style == 'e') {
        suffix = exponent_text(text, how->letter < 'a' ? 'E' : 'e', number.point - 1, 2);
        number.point = 1;
    }
    if (drops_zeros) places = number.count > number.point ? number.count - number.point : 0;
    put_number(sink, how, sign, &number, places, suffix);
}

static void format_hexadecimal(struct sink *sink, struct conversion *how, char *sign, double value)
{
    enum { PLACES = 13 };
    bool upper = how->letter == 'A';
    struct binary binary = __binary_of(value);
    if (how->precision >= 0 && how->precision < PLACES) {
        uint64_t unit = 1UL << 4 * (PLACES - how->precision);
        bool odd = binary.mantissa & unit;
        binary.mantissa = (binary.mantissa + unit / 2 - 1 + odd) & -unit;
    }
    struct numeral number;
    number.digits = number.storage;
    number.count = 1 + PLACES;
    number.point = 1;
    char *first = __digits(number.digits + number.count, binary.mantissa, 16, upper);
    while (first > number.digits) *--first = '0';
    drop_final_zeros(&number);

    char prefix[] = { *sign, '0', upper ? 'X' : 'x', 0 }, text[EXPONENT_SIZE];
    long places = how->precision >= 0 ? how->precision : number.count ? number.count - 1 : 0;
    char *suffix = exponent_text(text, upper ? 'P' : 'p', value == 0 ? 0 : binary.exponent + 52, 1);
    put_number(sink, how, prefix + !*sign, &number, places, suffix);
}

void __format_real(struct sink *sink, struct conversion *how, double value)
{
    char sign[] = { signbit(value) ? '-' : how->sign, 0 };
    if (!isfinite(value)) {
        how->zeros = false;
        long trailing = __open_field(sink, how, sign, 3);
        const char *names = how->letter < 'a' ? "INFNAN" : "infnan";
        __put(sink, isnan(value) ? names + 3 : names, 3);
        __put_repeated(sink, ' ', trailing);
    } else if (lower(how->letter) == 'a') {
        format_hexadecimal(sink, how, sign, value);
    } else {
        format_decimal(sink, how, sign, value);
    }
}
