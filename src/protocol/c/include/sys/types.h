#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <bits/time.h>
#include <bits/types.h>
#include <stdint.h>

typedef int pid_t;
typedef unsigned uid_t;
typedef unsigned gid_t;
typedef unsigned mode_t;
typedef long __optional(suseconds_t);
typedef unsigned __optional(useconds_t);
typedef char *__optional(caddr_t);
typedef unsigned char __optional(u_char);
typedef unsigned short __optional(u_short);
typedef unsigned int __optional(u_int);
typedef unsigned long __optional(u_long);
typedef unsigned short __optional(ushort);
typedef unsigned int __optional(uint);
typedef unsigned long __optional(ulong);
typedef uint8_t u_int8_t;
typedef uint16_t u_int16_t;
typedef uint32_t u_int32_t;
typedef uint64_t u_int64_t;

#endif
