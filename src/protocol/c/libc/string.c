/* Measuring, copying, comparing and searching strings. */
#define __DENET_PLAIN_MEMORY_FUNCTIONS
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "internal.h"

size_t strnlen(const char *text, size_t limit)
{
    const char *end = memchr(text, 0, limit);
    return end ? (size_t)(end - text) : limit;
}

char *stpcpy(char *to, const char *from)
{
    return (char *)mempcpy(to, from, strlen(from) + 1) - 1;
}

char *stpncpy(char *to, const char *from, size_t size)
{
    size_t length = strnlen(from, size);
    return memset(mempcpy(to, from, length), 0, size - length);
}

char *strcpy(char *to, const char *from)
{
    stpcpy(to, from);
    return to;
}

char *strncpy(char *to, const char *from, size_t size)
{
    stpncpy(to, from, size);
    return to;
}

static char *copy_terminated(char *to, const char *from, size_t length)
{
    *(char *)mempcpy(to, from, length) = 0;
    return to;
}

size_t strlcpy(char *to, const char *from, size_t size)
{
    size_t length = strlen(from);
    if (size) copy_terminated(to, from, smaller(length, size - 1));
    return length;
}

char *strcat(char *to, const char *from)
{
    stpcpy(to + strlen(to), from);
    return to;
}

char *strncat(char *to, const char *from, size_t limit)
{
    copy_terminated(to + strlen(to), from, strnlen(from, limit));
    return to;
}

size_t strlcat(char *to, const char *from, size_t size)
{
    size_t used = strnlen(to, size);
    return used + strlcpy(to + used, from, size - used);
}

char *strdup(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(malloc(size), text, size);
}

char *strndup(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    return copy_terminated(malloc(length + 1), text, length);
}

static inline int compare(const char *left, const char *right, size_t limit, bool ignore_case)
{
    for (size_t i = 0; i < limit; i++) {
        int a = (unsigned char)left[i], b = (unsigned char)right[i];
        if (ignore_case) a = lower(a), b = lower(b);
        if (a != b || !a) return a - b;
    }
    return 0;
}

int strcmp(const char *a, const char *b) { return compare(a, b, SIZE_MAX, false); }
int strncmp(const char *a, const char *b, size_t limit) { return compare(a, b, limit, false); }
int strcasecmp(const char *a, const char *b) { return compare(a, b, SIZE_MAX, true); }
int strncasecmp(const char *a, const char *b, size_t limit) { return compare(a, b, limit, true); }
int strcoll(const char *a, const char *b) { return strcmp(a, b); }
size_t strxfrm(char *to, const char *from, size_t size) { return strlcpy(to, from, size); }

char *strchrnul(const char *text, int c)
{
    while (*text && *text != (char)c) text++;
    return (char *)text;
}

char *strchr(const char *text, int c)
{
    char *found = strchrnul(text, c);
    return *found == (char)c ? found : NULL;
}

char *strrchr(const char *text, int c) { return memrchr(text, c, strlen(text) + 1); }
char *index(const char *text, int c) { return strchr(text, c); }
char *rindex(const char *text, int c) { return strrchr(text, c); }

static inline char *search(const char *text, const char *wanted, bool ignore_case)
{
    size_t length = strlen(wanted);
    do {
        if (compare(text, wanted, length, ignore_case) == 0) return (char *)text;
    } while (*text++);
    return NULL;
}

char *strstr(const char *text, const char *wanted) { return search(text, wanted, false); }
char *strcasestr(const char *text, const char *wanted) { return search(text, wanted, true); }

static size_t span(const char *text, const char *set, bool inside)
{
    size_t length = 0;
    while (text[length] && (*strchrnul(set, text[length]) != 0) == inside) length++;
    return length;
}

size_t strspn(const char *text, const char *set) { return span(text, set, true); }
size_t strcspn(const char *text, const char *set) { return span(text, set, false); }

char *strpbrk(const char *text, const char *set)
{
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

char *strsep(char **rest, const char *separators)
{
    char *token = *rest;
    if (!token) return NULL;
    *rest = strpbrk(token, separators);
    if (*rest) *(*rest)++ = 0;
    return token;
}

char *strtok_r(char *text, const char *separators, char **rest)
{
    if (!text) text = *rest;
    if (!text) __null_argument("strtok");
    text += strspn(text, separators);
    char *end = text + strcspn(text, separators);
    *rest = *end ? end + 1 : end;
    if (end == text) return NULL;
    if (*end) *end = 0;
    return text;
}

char *strtok(char *text, const char *separators)
{
    static char *rest;
    return strtok_r(text, separators, &rest);
}

int ffs(int bits) { return bits ? __builtin_ctz(bits) + 1 : 0; }

/* In no header, but the optimizer calls it for a loop that seeks the 0 in an array of ints. */
size_t wcslen(const wchar_t *text)
{
    size_t length = 0;
    while (text[length]) length++;
    return length;
}
