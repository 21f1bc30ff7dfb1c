#ifndef _STRING_H
#define _STRING_H

#include <bits/strings.h>

__BEGIN_DECLS
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
void *memchr(const void *, int, size_t);
void *__optional(memrchr)(const void *, int, size_t);
void *__optional(mempcpy)(void *, const void *, size_t);
void *__optional(memccpy)(void *, const void *, int, size_t) __nonnull((1, 2));
void *__optional(memmem)(const void *, size_t, const void *, size_t) __nonnull((1, 3));

size_t strlen(const char *) __nonnull((1));
size_t __optional(strnlen)(const char *, size_t) __nonnull((1));
char *strcpy(char *, const char *) __nonnull((1, 2));
char *strncpy(char *, const char *, size_t) __nonnull((1, 2));
char *__optional(stpcpy)(char *, const char *) __nonnull((1, 2));
char *__optional(stpncpy)(char *, const char *, size_t) __nonnull((1, 2));
size_t __optional(strlcpy)(char *, const char *, size_t) __nonnull((2));
char *strcat(char *, const char *) __nonnull((1, 2));
char *strncat(char *, const char *, size_t) __nonnull((1, 2));
size_t __optional(strlcat)(char *, const char *, size_t) __nonnull((1, 2));
char *__optional(strdup)(const char *) __nonnull((1));
char *__optional(strndup)(const char *, size_t) __nonnull((1));

int strcmp(const char *, const char *) __nonnull((1, 2));
int strncmp(const char *, const char *, size_t) __nonnull((1, 2));
int strcoll(const char *, const char *) __nonnull((1, 2));
size_t strxfrm(char *, const char *, size_t) __nonnull((2));

char *strchr(const char *, int) __nonnull((1));
char *__optional(strchrnul)(const char *, int) __nonnull((1));
char *strrchr(const char *, int) __nonnull((1));
char *strstr(const char *, const char *) __nonnull((1, 2));
char *__optional(strcasestr)(const char *, const char *) __nonnull((1, 2));
size_t strspn(const char *, const char *) __nonnull((1, 2));
size_t strcspn(const char *, const char *) __nonnull((1, 2));
char *strpbrk(const char *, const char *) __nonnull((1, 2));
char *strtok(char *, const char *) __nonnull((2));
char *__optional(strtok_r)(char *, const char *, char **) __nonnull((2, 3));
char *__optional(strsep)(char **, const char *) __nonnull((1, 2));

char *strerror(int);

__noreturn void __null_argument(const char *__function);
__END_DECLS

/* NULL with a length of 0 is harmless, and usual for an empty payload, so nonnull is too strict. */
#ifndef __DENET_PLAIN_MEMORY_FUNCTIONS
#define __checked \
    extern __inline__ __attribute__((__gnu_inline__, __always_inline__, __nodebug__))

__checked void *memcpy(void *__to, const void *__from, size_t __size)
{
    if ((!__to || !__from) && __size) __null_argument("memcpy");
    return __builtin_memcpy(__to, __from, __size);
}

__checked void *memmove(void *__to, const void *__from, size_t __size)
{
    if ((!__to || !__from) && __size) __null_argument("memmove");
    return __builtin_memmove(__to, __from, __size);
}

__checked void *memset(void *__to, int __byte, size_t __size)
{
    if (!__to && __size) __null_argument("memset");
    return __builtin_memset(__to, __byte, __size);
}

#undef __checked
#endif

#endif
