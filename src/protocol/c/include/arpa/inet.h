#ifndef _ARPA_INET_H
#define _ARPA_INET_H

#include <netinet/in.h>

__BEGIN_DECLS
in_addr_t inet_addr(const char *) __nonnull((1));
int __optional(inet_aton)(const char *, struct in_addr *) __nonnull((1));
char *inet_ntoa(struct in_addr);
int inet_pton(int, const char *, void *) __nonnull((2, 3));
const char *inet_ntop(int, const void *, char *, socklen_t) __nonnull((2, 3));
__END_DECLS

#endif
