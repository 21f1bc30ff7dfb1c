/* The two names that most headers bring in. */
#ifndef _BITS_SIZE_H
#define _BITS_SIZE_H

#include <features.h>

typedef unsigned long size_t;

#undef NULL
#ifdef __cplusplus
#define NULL __null
#else
#define NULL ((void *)0)
#endif

#endif
