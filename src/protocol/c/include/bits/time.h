#ifndef _BITS_TIME_H
#define _BITS_TIME_H

#include <bits/size.h>

typedef long time_t;
typedef long clock_t;
typedef int __optional(clockid_t);

#endif
