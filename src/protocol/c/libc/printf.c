/* The printf family: each member is __format with a different sink. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "format.h"
#include "hooks.h"
#include "stream.h"

/* Gathers a call's text, so that it usually leaves in one piece. */
struct output {
    struct sink sink;
    /* NULL for the node's own text. */
    FILE *file;
    bool failed;
    char buffer[BUFSIZ];
};

static void drain(struct sink *sink)
{
    struct output *output = (struct output *)sink;
    size_t size = sink->at - output->buffer;
    if (output->file) output->failed |= fwrite(output->buffer, 1, size, output->file) < size;
    else if (size) __denet_write(STREAM_NODE, output->buffer, size);
    sink->at = output->buffer;
    sink->room = sizeof output->buffer;
}

static int print(FILE *file, const char *format, va_list arguments)
{
    struct output output;
    output.sink = (struct sink){ output.buffer, sizeof output.buffer, 0, drain };
    output.file = file;
    output.failed = false;
    int result = __format(&output.sink, format, arguments);
    drain(&output.sink);
    return output.failed ? -1 : result;
}

int vprintf(const char *format, va_list arguments) { return print(NULL, format, arguments); }

int vfprintf(FILE *file, const char *format, va_list arguments)
{
    return print(file, format, arguments);
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    FILE file = { .mark = OPEN_STREAM, .descriptor = descriptor, .writable = true };
    return print(&file, format, arguments);
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    if (size && !text) __null_argument("snprintf");
    struct sink sink = { text, size ? size - 1 : 0, 0, NULL };
    int result = __format(&sink, format, arguments);
    if (size) *sink.at = 0;
    return result;
}

int vsprintf(char *text, const char *format, va_list arguments)
{
    return vsnprintf(text, SIZE_MAX, format, arguments);
}

int vasprintf(char **text, const char *format, va_list arguments)
{
    int length = vsnprintf(NULL, 0, format, arguments);
    if (length < 0) return length;
    char *made = malloc(length + 1UL);
    vsprintf(made, format, arguments);
    *text = made;
    return length;
}

int printf(const char *format, ...) { RETURN_WITH_ARGUMENTS(format, vprintf(format, arguments)); }

int fprintf(FILE *file, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vfprintf(file, format, arguments));
}

int dprintf(int descriptor, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

int sprintf(char *text, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vsprintf(text, format, arguments));
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vsnprintf(text, size, format, arguments));
}

int asprintf(char **text, const char *format, ...)
{
    RETURN_WITH_ARGUMENTS(format, vasprintf(text, format, arguments));
}

int puts(const char *text) { return printf("%s\n", text); }

int putchar(int c)
{
    __denet_write(STREAM_NODE, &(char){ c }, 1);
    return (unsigned char)c;
}
