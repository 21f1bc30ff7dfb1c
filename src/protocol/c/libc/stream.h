/*
 * Streams buffer what they read, but never what they write: a run may be ended from outside at any
 * moment, and what a protocol has written must be in the file by then.
 */
#ifndef LIBC_STREAM_H
#define LIBC_STREAM_H

#include <stdio.h>

#include "internal.h"

enum { OPEN_STREAM = 0x46494c45, PUSHBACK_SIZE = 16, READ_SIZE = 4096 };

struct _IO_FILE {
    unsigned mark;
    int descriptor;
    bool readable, writable, ended, failed;
    /* Made at the first read. The bytes from `at` to `end` have yet to reach the protocol. */
    unsigned char *buffer, *at, *end;
};

/* Stops the run unless `file` is open. */
static inline FILE *checked(FILE *file)
{
    if (is_near_null(file) || file->mark != OPEN_STREAM) {
        __fail_access("a FILE was used after fclose, or did not come from fopen");
    }
    return file;
}

#endif
