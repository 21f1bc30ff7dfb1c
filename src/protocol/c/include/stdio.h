#ifndef _STDIO_H
#define _STDIO_H

#include <bits/seek.h>
#include <bits/types.h>

typedef struct _IO_FILE FILE;
typedef struct {
    long __offset;
} fpos_t;

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

__BEGIN_DECLS
extern __shared FILE *stdin, *stdout, *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr

/* These four write the node's own text. */
int printf(const char *, ...) __prints(1, 2) __nonnull((1));
int vprintf(const char *, __builtin_va_list) __prints(1, 0) __nonnull((1));
int puts(const char *) __nonnull((1));
int putchar(int);

int fprintf(FILE *, const char *, ...) __prints(2, 3) __nonnull((1, 2));
int sprintf(char *, const char *, ...) __prints(2, 3) __nonnull((1, 2));
int snprintf(char *, size_t, const char *, ...) __prints(3, 4) __nonnull((3));
int __optional(asprintf)(char **, const char *, ...) __prints(2, 3) __nonnull((1, 2));
int __optional(dprintf)(int, const char *, ...) __prints(2, 3) __nonnull((2));
int vfprintf(FILE *, const char *, __builtin_va_list) __prints(2, 0) __nonnull((1, 2));
int vsprintf(char *, const char *, __builtin_va_list) __prints(2, 0) __nonnull((1, 2));
int vsnprintf(char *, size_t, const char *, __builtin_va_list) __prints(3, 0) __nonnull((3));
int __optional(vasprintf)(char **, const char *, __builtin_va_list) __nonnull((1, 2));
int __optional(vdprintf)(int, const char *, __builtin_va_list) __nonnull((2));

int scanf(const char *, ...) __scans(1, 2) __nonnull((1));
int fscanf(FILE *, const char *, ...) __scans(2, 3) __nonnull((1, 2));
int sscanf(const char *, const char *, ...) __scans(2, 3) __nonnull((1, 2));
int vscanf(const char *, __builtin_va_list) __scans(1, 0) __nonnull((1));
int vfscanf(FILE *, const char *, __builtin_va_list) __scans(2, 0) __nonnull((1, 2));
int vsscanf(const char *, const char *, __builtin_va_list) __scans(2, 0) __nonnull((1, 2));

FILE *fopen(const char *, const char *) __nonnull((2));
FILE *freopen(const char *, const char *, FILE *) __nonnull((2, 3));
FILE *__optional(fdopen)(int, const char *) __nonnull((2));
int fclose(FILE *) __nonnull((1));
int fflush(FILE *);
int __optional(fileno)(FILE *) __nonnull((1));
void setbuf(FILE *, char *) __nonnull((1));
int setvbuf(FILE *, char *, int, size_t) __nonnull((1));
void __optional(setlinebuf)(FILE *) __nonnull((1));

int fgetc(FILE *) __nonnull((1));
int getc(FILE *) __nonnull((1));
int getchar(void);
int ungetc(int, FILE *) __nonnull((2));
char *fgets(char *, int, FILE *) __nonnull((1, 3));
size_t fread(void *, size_t, size_t, FILE *) __nonnull((4));
long __optional(getline)(char **, size_t *, FILE *) __nonnull((3));
long __optional(getdelim)(char **, size_t *, int, FILE *) __nonnull((4));

int fputc(int, FILE *) __nonnull((2));
int putc(int, FILE *) __nonnull((2));
int fputs(const char *, FILE *) __nonnull((1, 2));
size_t fwrite(const void *, size_t, size_t, FILE *) __nonnull((4));
void perror(const char *);

int fseek(FILE *, long, int) __nonnull((1));
long ftell(FILE *) __nonnull((1));
void rewind(FILE *) __nonnull((1));
int fgetpos(FILE *, fpos_t *) __nonnull((1, 2));
int fsetpos(FILE *, const fpos_t *) __nonnull((1, 2));
int feof(FILE *) __nonnull((1));
int ferror(FILE *) __nonnull((1));
void clearerr(FILE *) __nonnull((1));

int remove(const char *) __nonnull((1));
int rename(const char *, const char *) __nonnull((1, 2));
__END_DECLS

#endif
