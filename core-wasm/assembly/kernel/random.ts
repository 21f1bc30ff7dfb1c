// The simulator's own random streams, and the intervals drawn from them.
import { Setting } from "../abi";
import { Cells } from "./memory/heap";
import { POISSON_TABLES, setting } from "./layout";

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;

export function mix(input: u64): u64 {
  let bits = (input ^ (input >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/** SplitMix64. */
@unmanaged
export class Stream {
  state: u64;

  /** Starts the stream that belongs to one use by one link of one node. */
  seed(node: i32, link: i32, use: i32): void {
    const owner = (u64(node) << 32) | (u64(link) << 4) | u64(use);
    this.state = mix(mix(u64(setting(Setting.Seed)) + GOLDEN_GAMMA) + mix(owner + 1));
  }

  @inline
  bits(): u64 {
    return mix(this.state += GOLDEN_GAMMA);
  }

  /** Uniform on 0..bound-1. */
  @inline
  below(bound: i32): i32 {
    return i32(((this.bits() >> 32) * u64(bound)) >> 32);
  }

  /** Uniform on [0, 1). */
  @inline
  fraction(): f64 {
    return f64(i64(this.bits() >> 11)) * (1.0 / 9007199254740992.0);
  }

  /** True once in 2^exponent draws, and never for 0. */
  @inline
  oneIn(exponent: u8): bool {
    return exponent != 0 && this.bits() >> (64 - u64(exponent)) == 0;
  }
}

const MAX_LAMBDA = 64.0;
const POISSON_TERMS = 160;
const GUIDE_ENTRIES = 256;
const TABLE_SIZE = 1024;
const TABLE_BITS = 7;

/** Inverts a Poisson distribution in about one comparison. Its two arrays follow it in memory. */
@unmanaged
export class PoissonTable {
  mean: i64;
  halvings: i64;

  /** The chance of at most k, out of 2^32. */
  @inline
  get cumulative(): Cells<u32> {
    return changetype<Cells<u32>>(changetype<usize>(this) + offsetof<PoissonTable>());
  }

  /** The least k that a draw with this top byte can give. */
  @inline
  get guide(): Cells<u8> {
    return changetype<Cells<u8>>(this.cumulative.address(POISSON_TERMS));
  }

  build(mean: i64): void {
    let lambda = f64(mean);
    this.mean = mean;
    for (this.halvings = 0; lambda > MAX_LAMBDA; this.halvings++) lambda /= 2;
    let term = Math.exp(-lambda);
    let total = 0.0;
    for (let k = 0; k < POISSON_TERMS; k++) {
      total += term;
      term *= lambda / f64(k + 1);
      this.cumulative.set(k, u32(min(total * 4294967296.0, 4294967295.0)));
    }
    this.cumulative.set(POISSON_TERMS - 1, u32.MAX_VALUE);
    for (let top = 0, k = 0; top < GUIDE_ENTRIES; top++) {
      while (this.cumulative.get(k) < u32(top) << 24) k++;
      this.guide.set(top, u8(k));
    }
  }
}

/** cnet's interval: a Poisson count of at most 64 on average, scaled up by a power of two. */
export function clusteredInterval(stream: Stream, mean: i64): i64 {
  if (mean == 0) return 0;
  const index = usize((u64(mean) * GOLDEN_GAMMA) >> (64 - TABLE_BITS));
  const table = changetype<PoissonTable>(POISSON_TABLES + index * TABLE_SIZE);
  if (table.mean != mean) table.build(mean);
  const draw = u32(stream.bits() >> 32);
  let k = i32(table.guide.get(draw >> 24));
  while (table.cumulative.get(k) < draw) k++;
  return i64(k) << table.halvings;
}

export function exponentialInterval(stream: Stream, mean: i64): i64 {
  const interval = 1.0 - f64(mean - 1) * Math.log(1.0 - stream.fraction());
  return i64(interval);
}
