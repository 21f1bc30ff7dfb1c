/* POSIX types that the standard headers need too. */
#ifndef _BITS_TYPES_H
#define _BITS_TYPES_H

#include <bits/size.h>

typedef long __optional(ssize_t);
typedef long __optional(off_t);

#endif
