/*
 * The runtime is built twice: plain, and with CHECKING for protocols whose memory is checked. The
 * second build adds a check to every access, except in files that include this and make their own.
 */
#ifndef LIBC_CHECKING_H
#define LIBC_CHECKING_H

#include <stddef.h>

#ifdef CHECKING
#include "../checker/checker.h"
#define IF_CHECKING(...) __VA_ARGS__
#else
#define IF_CHECKING(...)
#endif

#define WILL_READ(bytes, size) IF_CHECKING(__checker_read(bytes, size, bytes))
#define WILL_WRITE(bytes, size) IF_CHECKING(__checker_write(bytes, size, bytes))

#endif
