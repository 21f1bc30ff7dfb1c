/* Network byte order, and IPv4 addresses as text. */
#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

uint16_t htons(uint16_t value) { return htobe16(value); }
uint16_t ntohs(uint16_t value) { return be16toh(value); }
uint32_t htonl(uint32_t value) { return htobe32(value); }
uint32_t ntohl(uint32_t value) { return be32toh(value); }

/* Takes one to four numbers in any of C's bases. The last fills the bytes that remain. */
int inet_aton(const char *text, struct in_addr *result)
{
    uint32_t address = 0;
    for (int bits_left = 32; bits_left && is_digit(*text); bits_left -= 8) {
        char *end;
        unsigned long part = strtoul(text, &end, 0);
        if (*end != '.') {
            if (part >> bits_left || (*end && !is_space(*end))) return 0;
            if (result) result->s_addr = htonl(address | part);
            return 1;
        }
        if (part > 255) return 0;
        address |= part << (bits_left - 8);
        text = end + 1;
    }
    return 0;
}

in_addr_t inet_addr(const char *text)
{
    struct in_addr address;
    return inet_aton(text, &address) ? address.s_addr : INADDR_NONE;
}

static char *dotted(char text[INET_ADDRSTRLEN], const void *address)
{
    const unsigned char *bytes = address;
    sprintf(text, "%d.%d.%d.%d", bytes[0], bytes[1], bytes[2], bytes[3]);
    return text;
}

char *inet_ntoa(struct in_addr address)
{
    static char text[INET_ADDRSTRLEN];
    return dotted(text, &address);
}

int inet_pton(int family, const char *text, void *result)
{
    if (family != AF_INET) {
        errno = EAFNOSUPPORT;
        return -1;
    }
    /* Only the usual spelling is allowed. */
    struct in_addr address;
    char usual[INET_ADDRSTRLEN];
    if (!inet_aton(text, &address) || strcmp(text, dotted(usual, &address)) != 0) return 0;
    memcpy(result, &address, sizeof address);
    return 1;
}

const char *inet_ntop(int family, const void *address, char *result, socklen_t size)
{
    char text[INET_ADDRSTRLEN];
    if (family == AF_INET && strlen(dotted(text, address)) < size) return strcpy(result, text);
    errno = family == AF_INET ? ENOSPC : EAFNOSUPPORT;
    return NULL;
}
