#ifndef _NETINET_IN_H
#define _NETINET_IN_H

#include <endian.h>
#include <sys/types.h>

typedef uint32_t in_addr_t;
typedef uint16_t in_port_t;
typedef unsigned socklen_t;

struct in_addr {
    in_addr_t s_addr;
};

#define AF_INET 2
#define INET_ADDRSTRLEN 16
#define INADDR_ANY ((in_addr_t)0)
#define INADDR_LOOPBACK ((in_addr_t)0x7f000001)
#define INADDR_BROADCAST ((in_addr_t)0xffffffff)
#define INADDR_NONE ((in_addr_t)0xffffffff)
#define IPPROTO_IP 0
#define IPPROTO_ICMP 1
#define IPPROTO_TCP 6
#define IPPROTO_UDP 17

__BEGIN_DECLS
uint16_t htons(uint16_t);
uint16_t ntohs(uint16_t);
uint32_t htonl(uint32_t);
uint32_t ntohl(uint32_t);
__END_DECLS

#endif
