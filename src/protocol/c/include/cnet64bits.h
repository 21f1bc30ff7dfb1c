/*
 * The 64-bit arithmetic of cnet 2.0, for protocols that were written before C had it.
 * A macro that assigns takes its destination first.
 */
#ifndef _CNET64BITS_H_
#define _CNET64BITS_H_

#include <stdint.h>

typedef int32_t CnetInt32;
typedef uint32_t CnetUint32;
/* cnet 2.0 ran on i386, and protocols add up the sizes of fields as if nothing lay between them. */
#if defined CNET_DIALECT && CNET_DIALECT == 2 && !defined CNET_PADDED_INT64
typedef int64_t CnetInt64 __attribute__((__aligned__(4)));
typedef uint64_t CnetUint64 __attribute__((__aligned__(4)));
#else
typedef int64_t CnetInt64;
typedef uint64_t CnetUint64;
#endif
typedef double CnetFloat64;

#define HAVE_LONG_LONG 1
#define SIZEOF_INT 4
#define SIZEOF_LONG 8
#define PR_BIT(n) ((CnetUint32)1 << (n))
#define PR_BITMASK(n) (PR_BIT(n) - 1)
#define PR_INT32(x) x
#define PR_UINT32(x) x##U

#define int64_ZERO ((CnetInt64)0)
#define int64_ONE ((CnetInt64)1)
#define int64_MAXINT INT64_MAX
#define int64_MININT INT64_MIN
#define int64_Zero() int64_ZERO
#define int64_One() int64_ONE
#define int64_MaxInt() int64_MAXINT
#define int64_MinInt() int64_MININT
#define int64_INIT(hi, lo) ((CnetInt64)(((CnetUint64)(hi) << 32) + (CnetUint32)(lo)))

#define int64_CMP(a, op, b) ((CnetInt64)(a) op (CnetInt64)(b))
#define int64_UCMP(a, op, b) ((CnetUint64)(a) op (CnetUint64)(b))
#define int64_EQ(a, b) int64_CMP(a, ==, b)
#define int64_NE(a, b) int64_CMP(a, !=, b)
#define int64_IS_ZERO(a) int64_CMP(a, ==, 0)
#define int64_GE_ZERO(a) int64_CMP(a, >=, 0)

#define int64_ADD(r, a, b) ((r) = (CnetInt64)(a) + (b))
#define int64_SUB(r, a, b) ((r) = (CnetInt64)(a) - (b))
#define int64_MUL(r, a, b) ((r) = (CnetInt64)(a) * (b))
#define int64_DIV(r, a, b) ((r) = (CnetInt64)(a) / (b))
#define int64_MOD(r, a, b) ((r) = (CnetInt64)(a) % (b))
#define int64_AND(r, a, b) ((r) = (a) & (b))
#define int64_OR(r, a, b) ((r) = (a) | (b))
#define int64_XOR(r, a, b) ((r) = (a) ^ (b))
#define int64_OR2(r, a) ((r) |= (a))
#define int64_NEG(r, a) ((r) = -(CnetInt64)(a))
#define int64_NOT(r, a) ((r) = ~(CnetInt64)(a))
#define int64_SHL(r, a, n) ((r) = (CnetInt64)(a) << (n))
#define int64_ISHL(r, a, n) int64_SHL(r, a, n)
#define int64_SHR(r, a, n) ((r) = (CnetInt64)(a) >> (n))
#define int64_USHR(r, a, n) ((r) = (CnetInt64)((CnetUint64)(a) >> (n)))
#define int64_UDIVMOD(quotient, remainder, a, b) \
    (*(quotient) = (CnetUint64)(a) / (b), *(remainder) = (CnetUint64)(a) % (b))

#define int64_I2L(r, x) ((r) = (CnetInt64)(x))
#define int64_UI2L(r, x) ((r) = (CnetInt64)(CnetUint32)(x))
#define int64_F2L(r, x) int64_I2L(r, x)
#define int64_D2L(r, x) int64_I2L(r, x)
#define int64_L2I(x, a) ((x) = (CnetInt32)(a))
#define int64_L2UI(x, a) ((x) = (CnetUint32)(a))
#define int64_L2F(x, a) ((x) = (CnetFloat64)(a))
#define int64_L2D(x, a) int64_L2F(x, a)

/* To decimal, in one of four buffers that are used in turn, and back. */
char *int64_L2A(CnetInt64 value, int commas);
CnetInt64 int64_A2L(const char *text);

#endif
