/* A protocol has no sockets. This serves code that includes it for the sake of byte order. */
#include <netinet/in.h>

#define AF_UNSPEC 0
#define AF_UNIX 1
#define AF_INET6 10
#define PF_INET AF_INET
#define SOCK_STREAM 1
#define SOCK_DGRAM 2
#define SOCK_RAW 3
#define SOL_SOCKET 1
#define SO_REUSEADDR 2
#define SO_BROADCAST 6
