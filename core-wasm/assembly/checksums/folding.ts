// Shortens a long run of bytes to one with the same CRC. Over GF(2), P(x)^128 = P(x^128), so whole
// vectors can be divided by a multiple of the CRC's polynomial, using only XOR and shifts.

export const VECTOR = 16;

function xorInto(address: usize, vector: v128): void {
  v128.store(address, v128.xor(v128.load(address), vector));
}

function xor4(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.xor(v128.xor(v128.xor(a, b), c), d);
}

/** Divides in place by x^16 + x^15 + x^2 + 1, and returns where the remainder starts. */
export function foldCrc16(start: usize, end: usize): usize {
  let at = start;
  for (; at + 17 * VECTOR <= end; at += VECTOR) {
    const quotient = v128.load(at);
    xorInto(at + VECTOR, quotient);
    xorInto(at + 14 * VECTOR, quotient);
    xorInto(at + 16 * VECTOR, quotient);
  }
  return at;
}

// Leading zeros change nothing, so the next two count their vectors back from the end.

function paddingOf(start: usize, end: usize): usize {
  return (start - end) & (VECTOR - 1);
}

/** For each byte of a vector, how far it lies after the start. */
function placesAfter(padding: usize, vector: i8): v128 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return i8x16.add(places, i8x16.splat(vector * i8(VECTOR) - i8(padding)));
}

/** XOR with one of the first two vectors clears the padding, and inverts the CRC's first bytes. */
function opening(start: usize, padding: usize, vector: i8, crcSize: i8): v128 {
  const places = placesAfter(padding, vector);
  const inversion = i8x16.lt_u(places, i8x16.splat(crcSize));
  if (vector > 0) return inversion;
  const unwanted = v128.and(v128.load(start - padding), i8x16.lt_s(places, i8x16.splat(0)));
  return v128.xor(inversion, unwanted);
}

/**
 * Divides more than four vectors' worth by x^16 + x^12 + x^5 + 1, taking each 32 bits as a term. So
 * each is added to those 4, 11 and 16 terms on. The remainder is the last four vectors, and
 * includes the CRC's initial value.
 */
export function foldCcitt(start: usize, end: usize): usize {
  const remainder = end - 4 * VECTOR;
  const padding = paddingOf(start, end);
  const zero = i32x4.splat(0);
  // What is owed to this vector and the next three.
  let first = opening(start, padding, 0, 2);
  let second = opening(start, padding, 1, 2);
  let third = zero;
  let fourth = zero;
  for (let at = start - padding; at < remainder; at += VECTOR) {
    const quotient = v128.xor(v128.load(at), first);
    first = v128.xor(second, quotient);
    second = v128.xor(third, i32x4.shuffle(fourth, quotient, 1, 2, 3, 4));
    third = fourth;
    fourth = quotient;
  }
  xorInto(remainder, first);
  xorInto(remainder + VECTOR, second);
  xorInto(remainder + 2 * VECTOR, v128.xor(third, i32x4.shuffle(fourth, zero, 1, 2, 3, 4)));
  xorInto(remainder + 3 * VECTOR, fourth);
  return remainder;
}

/**
 * Divides more than three vectors' worth by x^300 + x^155 + x^117 + x^89 + 1, which is a multiple of
 * CRC-32's polynomial. So each bit is added to those 145, 183, 211 and 300 bits on. The remainder is
 * the last three vectors, and includes the CRC's initial value.
 */
export function foldCrc32(start: usize, end: usize): usize {
  const remainder = end - 3 * VECTOR;
  const padding = paddingOf(start, end);
  const zero = i32x4.splat(0);
  // What is owed to this vector and the next, and to the two that start 8 bytes into them.
  let first = opening(start, padding, 0, 4);
  let second = opening(start, padding, 1, 4);
  let straddling = zero;
  let nextStraddling = zero;
  for (let at = start - padding; at < remainder; at += VECTOR) {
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
  xorInto(remainder, first);
  xorInto(remainder + VECTOR, v128.xor(second, i64x2.shuffle(straddling, nextStraddling, 1, 2)));
  xorInto(remainder + 2 * VECTOR, i64x2.shuffle(nextStraddling, zero, 1, 2));
  return remainder;
}
