#ifndef _GETOPT_H
#define _GETOPT_H

#include <bits/getopt.h>

struct option {
    const char *name;
    int has_arg;
    int *flag;
    int val;
};

#define no_argument 0
#define required_argument 1
#define optional_argument 2

__BEGIN_DECLS
int getopt_long(int, char *const[], const char *, const struct option *, int *) __nonnull((2, 3));
__END_DECLS

#endif
