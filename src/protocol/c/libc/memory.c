/* The mem* functions and strlen. The builtins become bulk-memory instructions, which are slow to start. */
#define __DENET_PLAIN_MEMORY_FUNCTIONS
#include <string.h>

#include "checking.h"
#include "internal.h"

typedef uint64_t __attribute__((aligned(1), may_alias)) word;
typedef uint32_t __attribute__((aligned(1), may_alias)) half_word;

enum { SHORT_LENGTH = 32 };

static inline void check_pair(const void *a, const void *b, size_t size, const char *function)
{
    if ((!a || !b) && size) __null_argument(function);
}

/* Reads everything before it writes, so the two may overlap. */
static inline void move(char *to, const char *from, size_t size)
{
    if (size > SHORT_LENGTH) {
        __builtin_memmove(to, from, size);
    } else if (size >= 8) {
        size_t inner = size >= 16 ? 8 : 0, last = size - 8;
        word a = *(word *)from, b = *(word *)(from + inner);
        word c = *(word *)(from + last - inner), d = *(word *)(from + last);
        *(word *)to = a;
        *(word *)(to + inner) = b;
        *(word *)(to + last - inner) = c;
        *(word *)(to + last) = d;
    } else if (size >= 4) {
        half_word a = *(half_word *)from, b = *(half_word *)(from + size - 4);
        *(half_word *)to = a;
        *(half_word *)(to + size - 4) = b;
    } else if (size) {
        char a = from[0], b = from[size / 2], c = from[size - 1];
        to[0] = a;
        to[size / 2] = b;
        to[size - 1] = c;
    }
}

void *memcpy(void *to, const void *from, size_t size)
{
    check_pair(to, from, size, "memcpy");
    WILL_READ(from, size);
    WILL_WRITE(to, size);
    move(to, from, size);
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    check_pair(to, from, size, "memmove");
    WILL_READ(from, size);
    WILL_WRITE(to, size);
    move(to, from, size);
    return to;
}

void *memset(void *to, int byte, size_t size)
{
    check_pair(to, to, size, "memset");
    WILL_WRITE(to, size);
    if (size > SHORT_LENGTH) return __builtin_memset(to, byte, size);
    word repeated = (unsigned char)byte * 0x0101010101010101;
    word pattern[] = { repeated, repeated, repeated, repeated };
    move(to, (char *)pattern, size);
    return to;
}

int memcmp(const void *left, const void *right, size_t size)
{
    check_pair(left, right, size, "memcmp");
    WILL_READ(left, size);
    WILL_READ(right, size);
    const unsigned char *a = left, *b = right;
    for (; size >= 8 && *(word *)a == *(word *)b; size -= 8) a += 8, b += 8;
    for (; size; size--, a++, b++) {
        if (*a != *b) return *a - *b;
    }
    return 0;
}

void *memchr(const void *bytes, int byte, size_t size)
{
    check_pair(bytes, bytes, size, "memchr");
    const char *at = bytes;
    for (; size && *at != (char)byte; size--) at++;
    WILL_READ(bytes, at - (const char *)bytes + (size > 0));
    return size ? (void *)at : NULL;
}

void *memrchr(const void *bytes, int byte, size_t size)
{
    check_pair(bytes, bytes, size, "memrchr");
    WILL_READ(bytes, size);
    for (const char *at = bytes; size--;) {
        if (at[size] == (char)byte) return (void *)(at + size);
    }
    return NULL;
}

void *memmem(const void *bytes, size_t size, const void *wanted, size_t wanted_size)
{
    for (const char *at = bytes; size >= wanted_size; at++, size--) {
        if (memcmp(at, wanted, wanted_size) == 0) return (void *)at;
    }
    return NULL;
}

void *mempcpy(void *to, const void *from, size_t size)
{
    return (char *)memcpy(to, from, size) + size;
}

void *memccpy(void *to, const void *from, int last, size_t size)
{
    const char *found = memchr(from, last, size);
    void *end = mempcpy(to, from, found ? found + 1 - (const char *)from : size);
    return found ? end : NULL;
}

static inline size_t measure(const char *text)
{
    typedef uint64_t __attribute__((may_alias)) aligned_word;
    const char *at = text;
    for (; (uintptr_t)at % 8; at++) {
        if (!*at) return at - text;
    }
    /* An aligned word never reaches past the end of memory. */
    for (;; at += 8) {
        uint64_t bytes = *(aligned_word *)at;
        uint64_t zeros = (bytes - 0x0101010101010101) & ~bytes & 0x8080808080808080;
        if (zeros) return at - text + __builtin_ctzl(zeros) / 8;
    }
}

size_t strlen(const char *text)
{
    WILL_READ(text, 1);
    size_t length = measure(text);
    WILL_READ(text, length + 1);
    return length;
}

int bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void bzero(void *to, size_t size) { memset(to, 0, size); }
