#ifndef _STDDEF_H
#define _STDDEF_H

#include <bits/size.h>

typedef long ptrdiff_t;
#ifndef __cplusplus
typedef int wchar_t;
#endif
typedef struct {
    long __words[2] __attribute__((__aligned__(16)));
} __optional(max_align_t);

#define offsetof(type, member) __builtin_offsetof(type, member)

#endif
