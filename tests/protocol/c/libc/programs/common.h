#pragma once
#define _GNU_SOURCE
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wformat"
#pragma GCC diagnostic ignored "-Wformat-security"

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))
#define say(...) fprintf(stdout, __VA_ARGS__)
#define SHOW(format, expression) say("%s = " format "\n", #expression, expression)
#define SHOW_LONG(expression) say("%s = %ld\n", #expression, (long)(expression))
/* Shows errno too, if the call set it and failed. */
#define SHOW_CALL(expression) (errno = 0, show_call(#expression, (long)(expression)))

static void show_call(const char *call, long result)
{
    say("%s = %ld%s%s\n", call, result, result < 0 ? ", " : "", result < 0 ? strerror(errno) : "");
}

/* Hides a value from the optimizer, so that the library has to do the work. */
#define hide(value) ({ volatile __typeof__((value) + 0) hidden = (value); hidden; })

static uint64_t generator = 1;

static uint64_t next_bits(void)
{
    generator ^= generator << 13;
    generator ^= generator >> 7;
    generator ^= generator << 17;
    return generator * 0x2545f4914f6cdd1d;
}

static int below(int limit) { return (next_bits() >> 33) % limit; }
#define PICK(array) (array)[below(COUNT(array))]

static uint32_t fold(uint32_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) hash = hash * 1000003 + ((unsigned char *)bytes)[i] + 1;
    return hash;
}
