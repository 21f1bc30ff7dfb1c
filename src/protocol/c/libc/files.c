/* File descriptors and file names. The host keeps the descriptors and enforces the scope. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "hooks.h"
#include "internal.h"
#include "system.h"

/* Beyond any that the host gives out. */
enum { NULL_DESCRIPTOR = INT32_MAX };

static const struct {
    const char *path;
    int descriptor;
} devices[] = {
    { "/dev/stdin", STDIN_FILENO },   { "/dev/stdout", STDOUT_FILENO },
    { "/dev/stderr", STDERR_FILENO }, { "/dev/tty", STDERR_FILENO },
    { "/dev/null", NULL_DESCRIPTOR },
};

static bool is_device(int descriptor)
{
    return (unsigned)descriptor <= STDERR_FILENO || descriptor == NULL_DESCRIPTOR;
}

static long outcome(long result)
{
    if (result >= 0) return result;
    errno = -result;
    return -1;
}

int open(const char *path, int flags, ...)
{
    for (size_t i = 0; i < COUNT(devices); i++) {
        if (strcmp(path, devices[i].path) == 0) return devices[i].descriptor;
    }
    return outcome(__system_open(path, flags));
}

int creat(const char *path, mode_t mode) { return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }

int close(int descriptor)
{
    return is_device(descriptor) ? 0 : outcome(__system_close(descriptor));
}

long read(int descriptor, void *bytes, size_t size)
{
    if (size && is_near_null(bytes)) return outcome(-EFAULT);
    return descriptor == NULL_DESCRIPTOR ? 0 : outcome(__system_read(descriptor, bytes, size));
}

long write(int descriptor, const void *bytes, size_t size)
{
    if (size && is_near_null(bytes)) return outcome(-EFAULT);
    if (descriptor == STDOUT_FILENO) __denet_write(STREAM_STDOUT, bytes, size);
    else if (descriptor == STDERR_FILENO) __denet_write(STREAM_STDERR, bytes, size);
    else if (descriptor != NULL_DESCRIPTOR) return outcome(__system_write(descriptor, bytes, size));
    return size;
}

long lseek(int descriptor, long offset, int whence)
{
    return outcome(is_device(descriptor) ? -ESPIPE : __system_seek(descriptor, offset, whence));
}

static int describe(struct stat *status, long size, const unsigned *kind)
{
    if (outcome(size) < 0) return -1;
    *status = (struct stat){ .st_mode = *kind | (S_ISDIR(*kind) ? 0755 : 0644), .st_size = size };
    return 0;
}

int stat(const char *path, struct stat *status)
{
    unsigned kind;
    return describe(status, __system_stat(path, &kind), &kind);
}

int fstat(int descriptor, struct stat *status)
{
    unsigned kind = S_IFCHR;
    return describe(status, is_device(descriptor) ? 0 : __system_fstat(descriptor, &kind), &kind);
}

/* Writes have reached the operating system already. */
int fsync(int descriptor) { return fstat(descriptor, &(struct stat){ 0 }); }

/* Never, so that a run's output does not depend on where it is sent. */
int isatty(int descriptor)
{
    errno = descriptor < 0 ? EBADF : ENOTTY;
    return 0;
}

int access(const char *path, int mode) { return outcome(__system_access(path, mode & W_OK)); }

int mkdir(const char *path, mode_t mode)
{
    (void)mode;
    return outcome(__system_mkdir(path));
}

int unlink(const char *path) { return outcome(__system_remove(path, false)); }
int rmdir(const char *path) { return outcome(__system_remove(path, true)); }

int remove(const char *path)
{
    long result = __system_remove(path, false);
    return result == -EISDIR ? rmdir(path) : outcome(result);
}

int rename(const char *from, const char *to) { return outcome(__system_rename(from, to)); }
