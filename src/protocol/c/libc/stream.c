/* Opening, positioning, writing and closing streams. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "stream.h"

static FILE standard[] = {
    { .mark = OPEN_STREAM, .descriptor = STDIN_FILENO, .readable = true },
    { .mark = OPEN_STREAM, .descriptor = STDOUT_FILENO, .writable = true },
    { .mark = OPEN_STREAM, .descriptor = STDERR_FILENO, .writable = true },
};
FILE *stdin = &standard[0], *stdout = &standard[1], *stderr = &standard[2];

/* The flags for open, or -1. */
static int flags_of(const char *mode)
{
    int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    int create = O_CREAT | (strchr(mode, 'x') ? O_EXCL : 0);
    if (*mode == 'r') return access;
    if (*mode == 'w') return access | create | O_TRUNC;
    if (*mode == 'a') return access | create | O_APPEND;
    errno = EINVAL;
    return -1;
}

static FILE stream_on(int descriptor, int flags)
{
    return (FILE){
        .mark = OPEN_STREAM,
        .descriptor = descriptor,
        .readable = (flags & O_ACCMODE) != O_WRONLY,
        .writable = (flags & O_ACCMODE) != O_RDONLY,
    };
}

static int open_in_mode(const char *path, const char *mode)
{
    int flags = flags_of(mode);
    if (!path) errno = EFAULT;
    if (!path || flags < 0) return -1;
    int descriptor = open(path, flags);
    if (descriptor >= 0 && *mode == 'a' && !(flags & O_RDWR)) lseek(descriptor, 0, SEEK_END);
    return descriptor;
}

FILE *fdopen(int descriptor, const char *mode)
{
    int flags = flags_of(mode);
    if (descriptor < 0) errno = EBADF;
    if (descriptor < 0 || flags < 0) return NULL;
    FILE *file = malloc(sizeof *file);
    *file = stream_on(descriptor, flags);
    return file;
}

FILE *fopen(const char *path, const char *mode)
{
    int descriptor = open_in_mode(path, mode);
    return descriptor < 0 ? NULL : fdopen(descriptor, mode);
}

/* Leaves a stream on which every operation fails. */
static int disconnect(FILE *file)
{
    int result = close(checked(file)->descriptor);
    free(file->buffer);
    *file = (FILE){ .mark = OPEN_STREAM, .descriptor = -1 };
    return result;
}

FILE *freopen(const char *path, const char *mode, FILE *file)
{
    if (!path) return checked(file);
    disconnect(file);
    int descriptor = open_in_mode(path, mode);
    if (descriptor < 0) return NULL;
    *file = stream_on(descriptor, flags_of(mode));
    return file;
}

int fclose(FILE *file)
{
    int result = disconnect(file);
    if (file < standard || file >= standard + COUNT(standard)) {
        file->mark = 0;
        free(file);
    }
    return result;
}

int fseek(FILE *file, long offset, int whence)
{
    long unread = checked(file)->end - file->at;
    if (lseek(file->descriptor, offset - (whence == SEEK_CUR ? unread : 0), whence) < 0) return -1;
    file->at = file->end;
    file->ended = false;
    return 0;
}

long ftell(FILE *file)
{
    long position = lseek(checked(file)->descriptor, 0, SEEK_CUR);
    return position < 0 ? -1 : position - (file->end - file->at);
}

void rewind(FILE *file)
{
    fseek(file, 0, SEEK_SET);
    clearerr(file);
}

int fgetpos(FILE *file, fpos_t *position)
{
    return (position->__offset = ftell(file)) < 0 ? -1 : 0;
}

int fsetpos(FILE *file, const fpos_t *position)
{
    return fseek(file, position->__offset, SEEK_SET);
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *file)
{
    if (!size || !count) return 0;
    if (!items) __null_argument("fwrite");
    if (!checked(file)->writable) {
        errno = EBADF;
    } else {
        if (file->at != file->end) fseek(file, 0, SEEK_CUR);
        if (write(file->descriptor, items, size * count) >= 0) return count;
    }
    file->failed = true;
    return 0;
}

int fputc(int c, FILE *file) { return fwrite(&(char){ c }, 1, 1, file) ? (unsigned char)c : EOF; }
int putc(int c, FILE *file) { return fputc(c, file); }

int fputs(const char *text, FILE *file)
{
    size_t length = strlen(text);
    return fwrite(text, 1, length, file) == length ? 1 : EOF;
}

int fflush(FILE *file) { return file && checked(file)->writable && file->failed ? EOF : 0; }

/* No choice of buffering changes what a protocol can see. */
int setvbuf(FILE *file, char *buffer, int mode, size_t size)
{
    (void)buffer, (void)size;
    checked(file);
    return mode == _IOFBF || mode == _IOLBF || mode == _IONBF ? 0 : EOF;
}

void setbuf(FILE *file, char *buffer) { setvbuf(file, buffer, _IOFBF, BUFSIZ); }
void setlinebuf(FILE *file) { setvbuf(file, NULL, _IOLBF, 0); }

int fileno(FILE *file) { return checked(file)->descriptor; }
int feof(FILE *file) { return checked(file)->ended; }
int ferror(FILE *file) { return checked(file)->failed; }

void clearerr(FILE *file)
{
    checked(file)->ended = false;
    file->failed = false;
}
