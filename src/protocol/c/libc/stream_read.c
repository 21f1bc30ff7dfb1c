/* Reading from streams. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "stream.h"

static void empty_buffer(FILE *file)
{
    if (!file->buffer) file->buffer = malloc(PUSHBACK_SIZE + READ_SIZE);
    file->at = file->end = file->buffer + PUSHBACK_SIZE;
}

/* How many bytes are waiting, after reading more if there were none. */
static size_t available(FILE *file)
{
    if (checked(file)->at != file->end || file->ended) return file->end - file->at;
    empty_buffer(file);
    if (!file->readable) errno = EBADF;
    long size = file->readable ? read(file->descriptor, file->at, READ_SIZE) : -1;
    if (size < 0) file->failed = true;
    else if (size == 0) file->ended = true;
    else file->end += size;
    return file->end - file->at;
}

/* Takes up to `limit` bytes, stopping after `last` unless that is EOF. */
static size_t take(FILE *file, char *to, size_t limit, int last)
{
    size_t taken = 0;
    for (size_t part; taken < limit && (part = smaller(available(file), limit - taken));) {
        unsigned char *found = last == EOF ? NULL : memchr(file->at, last, part);
        if (found) part = found + 1 - file->at;
        memcpy(to + taken, file->at, part);
        file->at += part;
        taken += part;
        if (found) break;
    }
    return taken;
}

int fgetc(FILE *file) { return available(file) ? *file->at++ : EOF; }
int getc(FILE *file) { return fgetc(file); }
int getchar(void) { return fgetc(stdin); }

int ungetc(int c, FILE *file)
{
    if (!checked(file)->buffer) empty_buffer(file);
    if (c == EOF || file->at == file->buffer) return EOF;
    file->ended = false;
    return *--file->at = c;
}

size_t fread(void *items, size_t size, size_t count, FILE *file)
{
    if (!size || !count) return 0;
    if (!items) __null_argument("fread");
    return take(file, items, size * count, EOF) / size;
}

char *fgets(char *line, int size, FILE *file)
{
    if (size <= 0) return NULL;
    size_t length = take(file, line, size - 1, '\n');
    if (!length && size > 1) return NULL;
    line[length] = 0;
    return line;
}

long getdelim(char **line, size_t *capacity, int last, FILE *file)
{
    if (!line || !capacity) {
        errno = EINVAL;
        return -1;
    }
    if (!*line || !*capacity) *line = malloc(*capacity = 120);
    size_t length = 0;
    do {
        if (length + 1 >= *capacity) *line = realloc(*line, *capacity *= 2);
        length += take(file, *line + length, *capacity - 1 - length, (unsigned char)last);
    } while (length + 1 == *capacity && (*line)[length - 1] != (char)last);
    if (!length) return -1;
    (*line)[length] = 0;
    return length;
}

long getline(char **line, size_t *capacity, FILE *file)
{
    return getdelim(line, capacity, '\n', file);
}
