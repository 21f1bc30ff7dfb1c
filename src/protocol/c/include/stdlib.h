#ifndef _STDLIB_H
#define _STDLIB_H

#include <alloca.h>
#include <stddef.h>
#if defined _GNU_SOURCE || defined _DEFAULT_SOURCE || defined _BSD_SOURCE
#include <sys/types.h>
#endif

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX ((size_t)1)

typedef struct {
    int quot, rem;
} div_t;
typedef struct {
    long quot, rem;
} ldiv_t;
typedef struct {
    long long quot, rem;
} lldiv_t;

__BEGIN_DECLS
void *malloc(size_t);
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void *__optional(reallocarray)(void *, size_t, size_t);
void *__optional(aligned_alloc)(size_t, size_t);
int __optional(posix_memalign)(void **, size_t, size_t) __nonnull((1));
void free(void *);

__noreturn void abort(void);
int atexit(void (*)(void)) __nonnull((1));
__noreturn void exit(int);
__noreturn void _Exit(int);
char *getenv(const char *) __nonnull((1));
int __optional(setenv)(const char *, const char *, int) __nonnull((1, 2));
int __optional(unsetenv)(const char *) __nonnull((1));

int atoi(const char *) __nonnull((1));
long atol(const char *) __nonnull((1));
long long atoll(const char *) __nonnull((1));
double atof(const char *) __nonnull((1));
long strtol(const char *, char **, int) __nonnull((1));
long long strtoll(const char *, char **, int) __nonnull((1));
unsigned long strtoul(const char *, char **, int) __nonnull((1));
unsigned long long strtoull(const char *, char **, int) __nonnull((1));
float strtof(const char *, char **) __nonnull((1));
double strtod(const char *, char **) __nonnull((1));
long double strtold(const char *, char **) __nonnull((1));

int abs(int);
long labs(long);
long long llabs(long long);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);

void qsort(void *, size_t, size_t, int (*)(const void *, const void *)) __nonnull((4));
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *))
    __nonnull((5));

int rand(void);
void srand(unsigned);
int __optional(rand_r)(unsigned *) __nonnull((1));
long __optional(random)(void);
void __optional(srandom)(unsigned);
double __optional(drand48)(void);
long __optional(lrand48)(void);
long __optional(mrand48)(void);
void __optional(srand48)(long);
double __optional(erand48)(unsigned short[3]) __nonnull((1));
long __optional(nrand48)(unsigned short[3]) __nonnull((1));
long __optional(jrand48)(unsigned short[3]) __nonnull((1));
__END_DECLS

#endif
