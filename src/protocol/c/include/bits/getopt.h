#ifndef _BITS_GETOPT_H
#define _BITS_GETOPT_H

#include <features.h>

__BEGIN_DECLS
extern __shared char *__optional(optarg);
extern __shared int __optional(optind), __optional(opterr), __optional(optopt);
int __optional(getopt)(int, char *const[], const char *) __nonnull((2, 3));
__END_DECLS

#endif
