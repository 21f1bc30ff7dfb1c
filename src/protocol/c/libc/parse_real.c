/* Floating-point numbers from text, correctly rounded. */
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "real.h"

/* Digits past these can only break a tie. */
enum { MAX_DECIMAL_DIGITS = 780, MAX_HEX_DIGITS = 16 };

/* The value digits * base^scale, or a little more if `inexact`. */
struct significand {
    struct big digits;
    long count, scale;
    bool inexact;
};

static bool starts_number(const char *text, unsigned base)
{
    return digit_value(text[*text == '.']) < base;
}

static void read_significand(const char **text, unsigned base, struct significand *number)
{
    number->digits.length = number->count = number->scale = 0;
    number->inexact = false;
    for (bool after_point = false;; ++*text) {
        unsigned digit = digit_value(**text);
        if (**text == '.' && !after_point) {
            after_point = true;
        } else if (digit >= base) {
            return;
        } else if (number->count < (base == 10 ? MAX_DECIMAL_DIGITS : MAX_HEX_DIGITS)) {
            __big_multiply_add(&number->digits, base, digit);
            number->count += number->digits.length > 0;
            number->scale -= after_point;
        } else {
            number->inexact |= digit != 0;
            number->scale += !after_point;
        }
    }
}

static long read_exponent(const char **text, char letter)
{
    if (lower(**text) != letter) return 0;
    const char *at = *text + 1;
    bool negative = *at == '-';
    if (negative || *at == '+') at++;
    if (!is_digit(*at)) return 0;
    long exponent = 0;
    for (; is_digit(*at); at++) {
        if (exponent <= INT32_MAX) exponent = exponent * 10 + *at - '0';
    }
    *text = at;
    return negative ? -exponent : exponent;
}

static int bit_length(const struct big *number)
{
    return number->length * 32 - __builtin_clz(number->limbs[number->length - 1]);
}

/* The top 64 bits of number * 2^exponent. */
static struct binary leading_bits(struct significand *number, long exponent)
{
    int excess = bit_length(&number->digits) - 64;
    bool inexact = __big_scale(&number->digits, 2, -excess) || number->inexact;
    uint64_t mantissa = (uint64_t)number->digits.limbs[1] << 32 | number->digits.limbs[0];
    return (struct binary){ mantissa, exponent + excess, inexact };
}

/* Approximates number * 10^power closely enough to round it. */
static struct binary from_decimal(struct significand *number, long power)
{
    long magnitude = number->count + power;
    if (magnitude > 310 || magnitude < -330) return (struct binary){ 1, magnitude * 4, true };
    /* Enough that dividing by 5^-power, which has under 7/3 bits a step, leaves 64. */
    long shift = power < 0 ? 66 - power * 7 / 3 - bit_length(&number->digits) : 0;
    if (shift < 0) shift = 0;
    __big_scale(&number->digits, 2, shift);
    number->inexact |= __big_scale(&number->digits, 5, power);
    return leading_bits(number, power - shift);
}

static double read_finite(const char **text, unsigned base, enum precision precision)
{
    struct significand number;
    read_significand(text, base, &number);
    long exponent = read_exponent(text, base == 10 ? 'e' : 'p');
    if (!number.count) return 0;

    struct binary value = base == 10 ? from_decimal(&number, number.scale + exponent)
                                     : leading_bits(&number, 4 * number.scale + exponent);
    double result = __binary_round(&value, precision);
    bool tiny = result < (precision == DOUBLE ? DBL_MIN : FLT_MIN);
    if (isinf(result) || (tiny && value.inexact)) errno = ERANGE;
    return result;
}

static bool skip_word(const char **text, const char *word)
{
    size_t length = strlen(word);
    if (strncasecmp(*text, word, length) != 0) return false;
    *text += length;
    return true;
}

/* Skips the "(name)" that may follow "nan". */
static void skip_payload(const char **text)
{
    if (**text != '(') return;
    const char *at = *text + 1;
    while (digit_value(*at) < 36 || *at == '_') at++;
    if (*at == ')') *text = at + 1;
}

static double parse(const char *text, char **end, enum precision precision)
{
    const char *at = text;
    while (is_space(*at)) at++;
    bool negative = *at == '-';
    if (negative || *at == '+') at++;

    double value = 0;
    if (at[0] == '0' && lower(at[1]) == 'x' && starts_number(at + 2, 16)) {
        at += 2;
        value = read_finite(&at, 16, precision);
    } else if (starts_number(at, 10)) {
        value = read_finite(&at, 10, precision);
    } else if (skip_word(&at, "inf")) {
        skip_word(&at, "inity");
        value = INFINITY;
    } else if (skip_word(&at, "nan")) {
        skip_payload(&at);
        value = NAN;
    } else {
        at = text;
        negative = false;
    }
    if (end) *end = (char *)at;
    return negative ? -value : value;
}

float strtof(const char *text, char **end) { return parse(text, end, SINGLE); }
double strtod(const char *text, char **end) { return parse(text, end, DOUBLE); }
long double strtold(const char *text, char **end) { return strtod(text, end); }
double atof(const char *text) { return strtod(text, NULL); }
