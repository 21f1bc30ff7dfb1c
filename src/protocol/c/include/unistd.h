#ifndef _UNISTD_H
#define _UNISTD_H

#include <bits/getopt.h>
#include <bits/seek.h>
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

__BEGIN_DECLS
long read(int, void *, size_t);
long write(int, const void *, size_t);
long lseek(int, long, int);
int close(int);
int __optional(fsync)(int);
int isatty(int);
int access(const char *, int) __nonnull((1));
int unlink(const char *) __nonnull((1));
int rmdir(const char *) __nonnull((1));

pid_t getpid(void);
__noreturn void _exit(int);
unsigned sleep(unsigned) __does_not_wait;
int __optional(usleep)(unsigned) __does_not_wait;
__END_DECLS

#endif
