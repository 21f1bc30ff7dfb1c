/* The text of errno values, and the ways in which the library stops a run. */
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hooks.h"
#include "internal.h"

static const char *const descriptions[] = {
    [0] = "Success",
    [EPERM] = "Operation not permitted",
    [ENOENT] = "No such file or directory",
    [ESRCH] = "No such process",
    [EINTR] = "Interrupted system call",
    [EIO] = "Input/output error",
    [ENXIO] = "No such device or address",
    [E2BIG] = "Argument list too long",
    [ENOEXEC] = "Exec format error",
    [EBADF] = "Bad file descriptor",
    [ECHILD] = "No child processes",
    [EAGAIN] = "Resource temporarily unavailable",
    [ENOMEM] = "Cannot allocate memory",
    [EACCES] = "Permission denied",
    [EFAULT] = "Bad address",
    [EBUSY] = "Device or resource busy",
    [EEXIST] = "File exists",
    [EXDEV] = "Invalid cross-device link",
    [ENODEV] = "No such device",
    [ENOTDIR] = "Not a directory",
    [EISDIR] = "Is a directory",
    [EINVAL] = "Invalid argument",
    [ENFILE] = "Too many open files in system",
    [EMFILE] = "Too many open files",
    [ENOTTY] = "Inappropriate ioctl for device",
    [EFBIG] = "File too large",
    [ENOSPC] = "No space left on device",
    [ESPIPE] = "Illegal seek",
    [EROFS] = "Read-only file system",
    [EMLINK] = "Too many links",
    [EPIPE] = "Broken pipe",
    [EDOM] = "Numerical argument out of domain",
    [ERANGE] = "Numerical result out of range",
    [ENAMETOOLONG] = "File name too long",
    [ENOSYS] = "Function not implemented",
    [ENOTEMPTY] = "Directory not empty",
    [ELOOP] = "Too many levels of symbolic links",
    [ENODATA] = "No data available",
    [EPROTO] = "Protocol error",
    [EBADMSG] = "Bad message",
    [EOVERFLOW] = "Value too large for defined data type",
    [EILSEQ] = "Invalid or incomplete multibyte or wide character",
    [EMSGSIZE] = "Message too long",
    [ENOTSUP] = "Operation not supported",
    [EAFNOSUPPORT] = "Address family not supported by protocol",
    [ENETDOWN] = "Network is down",
    [ENETUNREACH] = "Network is unreachable",
    [ECONNRESET] = "Connection reset by peer",
    [ENOBUFS] = "No buffer space available",
    [ENOTCONN] = "Transport endpoint is not connected",
    [ETIMEDOUT] = "Connection timed out",
    [ECONNREFUSED] = "Connection refused",
    [EHOSTUNREACH] = "No route to host",
};

char *strerror(int error)
{
    static char unknown[32];
    if ((size_t)error < COUNT(descriptions) && descriptions[error]) {
        return (char *)descriptions[error];
    }
    sprintf(unknown, "Unknown error %d", error);
    return unknown;
}

void perror(const char *what)
{
    bool named = what && *what;
    fprintf(stderr, "%s%s%s\n", named ? what : "", named ? ": " : "", strerror(errno));
}

/* Not from malloc, since the heap may be what has failed. */
static const char *message(const char *format, va_list arguments)
{
    static char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    return text;
}

void __fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    __denet_abort(message(format, arguments));
}

void __fail_access(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    __denet_signal(SIGSEGV, message(format, arguments));
}

void __null_argument(const char *function)
{
    __fail_access("%s was given a NULL pointer", function);
}

/* The report of the fault gives the place, from the call stack. */
void __assert_fail(const char *expression, const char *file, unsigned line, const char *function)
{
    (void)file, (void)line, (void)function;
    __fail("assertion failed: %s", expression);
}

void abort(void) { __denet_abort("the protocol called abort"); }
