#ifndef _STRINGS_H
#define _STRINGS_H

#include <bits/strings.h>

__BEGIN_DECLS
char *__optional(index)(const char *, int) __nonnull((1));
char *__optional(rindex)(const char *, int) __nonnull((1));
__END_DECLS

#endif
