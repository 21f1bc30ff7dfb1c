/* A protocol has no sockets. This serves code that includes it for the sake of byte order. */
#include <netinet/in.h>
