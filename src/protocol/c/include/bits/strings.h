/* The part of <strings.h> that <string.h> offers too. */
#ifndef _BITS_STRINGS_H
#define _BITS_STRINGS_H

#include <bits/size.h>

__BEGIN_DECLS
int __optional(strcasecmp)(const char *, const char *) __nonnull((1, 2));
int __optional(strncasecmp)(const char *, const char *, size_t) __nonnull((1, 2));
int __optional(bcmp)(const void *, const void *, size_t);
void __optional(bcopy)(const void *, void *, size_t);
void __optional(bzero)(void *, size_t);
int __optional(ffs)(int);
__END_DECLS

#endif
