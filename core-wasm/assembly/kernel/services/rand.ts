// The random numbers that protocols see. `rand` is cnet's additive generator, so that a protocol
// which calls `srand` gets the sequence it always did.
import { Setting } from "../../abi";
import { allocate, Cells } from "../memory/heap";
import { setting } from "../layout";
import { mix } from "../random";
import { Node, Purpose, sim } from "../state";

const LONG_LAG = 31;
const SHORT_LAG = 3;
const RING = 32;
const FIRST_OUTPUT = 344;

function step(node: Node): u32 {
  const ring = node.randState;
  const index = node.randIndex;
  node.randIndex = ((index + 1) & (RING - 1)) + RING;
  const sum = ring.get((index - LONG_LAG) & (RING - 1)) +
    ring.get((index - SHORT_LAG) & (RING - 1));
  ring.set(index & (RING - 1), sum);
  return sum;
}

export function srand(seed: i32): void {
  const node = sim.node;
  if (!changetype<usize>(node.randState)) {
    node.randState = changetype<Cells<u32>>(allocate(RING * 4, 64));
  }
  const ring = node.randState;
  let term = i64(seed == -1 ? 1 : seed + 1);
  for (let index = 0; index < LONG_LAG; index++) {
    ring.set(index, u32(term));
    term = term * 16807 % 2147483647;
    if (term < 0) term += 2147483647;
  }
  for (let index = LONG_LAG; index < LONG_LAG + SHORT_LAG; index++) {
    ring.set(index & (RING - 1), ring.get(index - LONG_LAG));
  }
  node.randIndex = LONG_LAG + SHORT_LAG;
  for (let index = node.randIndex; index < FIRST_OUTPUT; index++) step(node);
}

/** Node 0 has cnet's sequence; the others differ, so that they do not back off in step. */
function seedImplicitly(node: Node): void {
  const seed = u64(setting(Setting.Seed));
  srand(i32(node.number == 0 ? seed : mix(mix(seed + 1) + u64(node.number)) >> 33));
}

export function rand(): i32 {
  const node = sim.node;
  if (!node.randIndex) seedImplicitly(node);
  return step(node) >> 1;
}

export function random(): f64 {
  return sim.node.stream(Purpose.Protocol).fraction();
}
