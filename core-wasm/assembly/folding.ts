// Shortens a long run of bytes to one with the same CRC. Over GF(2), P(x)^128 = P(x^128), so whole
// vectors can be divided by a multiple of the CRC's polynomial, using only XOR.

export const VECTOR = 16;
const CCITT_BLOCK = 16 * VECTOR;

function xorInto(address: usize, vector: v128): void {
  v128.store(address, v128.xor(v128.load(address), vector));
}

function xor4(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.xor(v128.xor(v128.xor(a, b), c), d);
}

/**
 * Divides in place, and returns where the remainder starts. The divisor's other terms lie a, b
 * and `degree` below its highest.
 */
export function fold(start: usize, end: usize, a: i32, b: i32, degree: i32): usize {
  let at = start;
  for (; at + (degree + 1) * VECTOR <= end; at += VECTOR) {
    const quotient = v128.load(at);
    xorInto(at + a * VECTOR, quotient);
    xorInto(at + b * VECTOR, quotient);
    xorInto(at + degree * VECTOR, quotient);
  }
  return at;
}

/** As `fold` by x^16 + x^12 + x^5 + 1, with the last 16 terms of the quotient held in registers. */
export function foldCcitt(start: usize, end: usize): usize {
  const zero = i32x4.splat(0);
  let q0 = zero, q1 = zero, q2 = zero, q3 = zero;
  let q4 = zero, q5 = zero, q6 = zero, q7 = zero;
  let q8 = zero, q9 = zero, q10 = zero, q11 = zero;
  let q12 = zero, q13 = zero, q14 = zero, q15 = zero;
  let at = start;
  for (; at + 2 * CCITT_BLOCK <= end; at += CCITT_BLOCK) {
    q0 = xor4(v128.load(at, 0), q0, q5, q12);
    q1 = xor4(v128.load(at, 16), q1, q6, q13);
    q2 = xor4(v128.load(at, 32), q2, q7, q14);
    q3 = xor4(v128.load(at, 48), q3, q8, q15);
    q4 = xor4(v128.load(at, 64), q4, q9, q0);
    q5 = xor4(v128.load(at, 80), q5, q10, q1);
    q6 = xor4(v128.load(at, 96), q6, q11, q2);
    q7 = xor4(v128.load(at, 112), q7, q12, q3);
    q8 = xor4(v128.load(at, 128), q8, q13, q4);
    q9 = xor4(v128.load(at, 144), q9, q14, q5);
    q10 = xor4(v128.load(at, 160), q10, q15, q6);
    q11 = xor4(v128.load(at, 176), q11, q0, q7);
    q12 = xor4(v128.load(at, 192), q12, q1, q8);
    q13 = xor4(v128.load(at, 208), q13, q2, q9);
    q14 = xor4(v128.load(at, 224), q14, q3, q10);
    q15 = xor4(v128.load(at, 240), q15, q4, q11);
  }
  // What those terms still owe to the next block.
  xorInto(at + 0, xor4(q0, q5, q12, zero));
  xorInto(at + 16, xor4(q1, q6, q13, zero));
  xorInto(at + 32, xor4(q2, q7, q14, zero));
  xorInto(at + 48, xor4(q3, q8, q15, zero));
  xorInto(at + 64, xor4(q4, q9, zero, zero));
  xorInto(at + 80, xor4(q5, q10, zero, zero));
  xorInto(at + 96, xor4(q6, q11, zero, zero));
  xorInto(at + 112, xor4(q7, q12, zero, zero));
  xorInto(at + 128, xor4(q8, q13, zero, zero));
  xorInto(at + 144, xor4(q9, q14, zero, zero));
  xorInto(at + 160, xor4(q10, q15, zero, zero));
  xorInto(at + 176, xor4(q11, zero, zero, zero));
  xorInto(at + 192, xor4(q12, zero, zero, zero));
  xorInto(at + 208, xor4(q13, zero, zero, zero));
  xorInto(at + 224, xor4(q14, zero, zero, zero));
  xorInto(at + 240, xor4(q15, zero, zero, zero));
  return fold(at, end, 4, 11, 16);
}

/**
 * Divides more than three vectors' worth by x^300 + x^155 + x^117 + x^89 + 1, which is a multiple of
 * CRC-32's polynomial. So each bit is added to those 145, 183, 211 and 300 bits on. The remainder is
 * the last three vectors, and includes the CRC's initial value.
 */
export function foldCrc32(start: usize, end: usize): usize {
  const remainder = end - 3 * VECTOR;
  // Leading zeros change nothing, so the vectors are counted back from the end.
  const padding = (start - end) & (VECTOR - 1);
  const places = i8x16.sub(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(i8(padding)),
  );
  const zero = i32x4.splat(0);
  const four = i8x16.splat(4);
  let at = start - padding;
  const unwanted = v128.and(v128.load(at), i8x16.lt_s(places, zero));
  // What is owed to this vector and the next two, and to the two that start 8 bytes into them.
  let first = v128.xor(unwanted, i8x16.lt_u(places, four));
  let second = i8x16.lt_u(i8x16.add(places, i8x16.splat(i8(VECTOR))), four);
  let straddling = zero;
  let nextStraddling = zero;
  for (; at < remainder; at += VECTOR) {
    const quotient = v128.xor(v128.load(at), first);
    const across = xor4(
      i64x2.shr_u(quotient, 47),
      i64x2.shr_u(quotient, 9),
      i64x2.shl(quotient, 19),
      nextStraddling,
    );
    first = xor4(
      second,
      i64x2.shl(quotient, 17),
      i64x2.shl(quotient, 55),
      i64x2.shuffle(straddling, across, 1, 2),
    );
    second = v128.xor(i64x2.shr_u(quotient, 45), i64x2.shl(quotient, 44));
    straddling = across;
    nextStraddling = i64x2.shr_u(quotient, 20);
  }
  xorInto(at, first);
  xorInto(at + VECTOR, v128.xor(second, i64x2.shuffle(straddling, nextStraddling, 1, 2)));
  xorInto(at + 2 * VECTOR, i64x2.shuffle(nextStraddling, zero, 1, 2));
  return remainder;
}
