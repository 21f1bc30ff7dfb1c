#ifndef _FCNTL_H
#define _FCNTL_H

#include <bits/seek.h>
#include <sys/stat.h>

#define O_RDONLY 0
#define O_WRONLY 01
#define O_RDWR 02
#define O_ACCMODE 03
#define O_CREAT 0100
#define O_EXCL 0200
#define O_TRUNC 01000
#define O_APPEND 02000

__BEGIN_DECLS
int open(const char *, int, ...) __nonnull((1));
int creat(const char *, mode_t) __nonnull((1));
__END_DECLS

#endif
