/*
 * What the C library needs from the runtime that it is linked with.
 *
 * It needs three things from the toolchain too:
 * - The library is compiled with -fno-builtin, and with variadic arguments widened to 8 bytes.
 * - Imports from the module "system" come from createSystem in ../system/mod.ts.
 * - The headers declare more than strict C99 (getline, random...). If a protocol fails to compile,
 *   ownNameFlags in ../toolchain/source/own_names.ts gives the flags, if any, with which to try once more, so
 *   that the protocol can use such names for its own purposes.
 */
#ifndef LIBC_HOOKS_H
#define LIBC_HOOKS_H

#include <stddef.h>
#include <stdint.h>

enum { STREAM_NODE, STREAM_STDOUT, STREAM_STDERR };

void __denet_write(int stream, const char *bytes, size_t n);
/* Calls what atexit was given. */
void __denet_before_exit(void);
_Noreturn void __denet_exit(int status);
/* For abort, a failed assertion and a bad free. */
_Noreturn void __denet_abort(const char *message);
/* Ends the run as a signal would end a native program. The binding provides it. */
__attribute__((import_module("binding"), import_name("signal")))
_Noreturn void __denet_signal(int number, const char *message);
/* The simulated wall clock, in microseconds since 1970. */
int64_t __denet_now(void);
/* Microseconds since the simulation began. */
int64_t __denet_elapsed(void);
int __denet_rand(void);
void __denet_srand(unsigned seed);
int *__errno_location(void);

#endif
