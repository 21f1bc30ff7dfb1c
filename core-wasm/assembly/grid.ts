// A grid over the map, so that a transmission need only consider the radios near it.
import { Setting } from "./abi";
import { Cells } from "./heap";
import { setting } from "./layout";
import { Radio } from "./radio";
import { sim } from "./state";

/** Distances are measured after truncating each axis, so they can be this much short. */
const TRUNCATION_SLACK = 2.0;

function indexOf(coordinate: f64, cellCount: i32): i32 {
  return min(max(i32(coordinate / sim.cellSize), 0), cellCount - 1);
}

function cellOf(radio: Radio): i32 {
  return indexOf(radio.y, sim.rows) * sim.columns + indexOf(radio.x, sim.columns);
}

function enter(radio: Radio): void {
  const first = sim.cells.get(radio.cell = cellOf(radio));
  radio.previousInCell = null;
  radio.nextInCell = first;
  if (first) first.previousInCell = radio;
  sim.cells.set(radio.cell, radio);
}

export function buildGrid(): void {
  const radioCount = sim.radioCount;
  if (!radioCount) return;
  const width = max(setting(Setting.MapWidth), 1);
  const height = max(setting(Setting.MapHeight), 1);
  const halfRange = sim.radios.get(0).reach * sim.bestHearing / 2;
  let size = halfRange > 1 ? halfRange : 1;
  while ((width / size + 1) * (height / size + 1) > 4 * f64(radioCount) + 4) size *= 2;
  sim.cellSize = size;
  sim.columns = i32(width / size) + 1;
  sim.rows = i32(height / size) + 1;
  sim.cells = Cells.allocate<Radio | null>(sim.columns * sim.rows);
  sim.nearby = Cells.allocate<Radio>(radioCount);
  sim.marks = Cells.allocate<u64>((radioCount >> 6) + 1);
  sim.markSummary = Cells.allocate<u64>((radioCount >> 12) + 1);
  for (let index = 0; index < radioCount; index++) enter(sim.radios.get(index));
}

/** Follows a change of the radio's position. */
export function relocate(radio: Radio): void {
  if (cellOf(radio) == radio.cell) return;
  const next = radio.nextInCell;
  const previous = radio.previousInCell;
  if (next) next.previousInCell = previous;
  if (previous) previous.nextInCell = next;
  else sim.cells.set(radio.cell, next);
  enter(radio);
}

function markWithin(cell: i32, centre: Radio, rangeSquared: f64): void {
  for (let radio = sim.cells.get(cell)!; radio; radio = radio.nextInCell!) {
    const dx = radio.x - centre.x;
    const dy = radio.y - centre.y;
    if (dx * dx + dy * dy > rangeSquared) continue;
    const group = radio.index >> 6;
    sim.marks.set(group, sim.marks.get(group) | (u64(1) << u64(radio.index)));
    sim.markSummary.set(group >> 6, sim.markSummary.get(group >> 6) | (u64(1) << u64(group)));
  }
}

/** Moves the marked radios to `sim.nearby`. The bitmap is what sorts them. */
function collectMarked(): i32 {
  let found = 0;
  for (let part = 0; part <= sim.radioCount >> 12; part++) {
    for (let groups = sim.markSummary.get(part); groups; groups &= groups - 1) {
      const group = part * 64 + i32(ctz(groups));
      for (let marks = sim.marks.get(group); marks; marks &= marks - 1) {
        sim.nearby.set(found++, sim.radios.get(group * 64 + i32(ctz(marks))));
      }
      sim.marks.set(group, 0);
    }
    sim.markSummary.set(part, 0);
  }
  return found;
}

/**
 * Fills `sim.nearby`, in order of creation, with every radio that might sense the sender, and
 * returns their number. Returns -1 when they are spread over so much of the map that it is
 * quicker to try them all.
 */
export function findNearby(sender: Radio): i32 {
  const range = sender.reach * sim.bestHearing + TRUNCATION_SLACK;
  const left = indexOf(sender.x - range, sim.columns);
  const right = indexOf(sender.x + range, sim.columns);
  const top = indexOf(sender.y - range, sim.rows);
  const bottom = indexOf(sender.y + range, sim.rows);
  if ((right - left + 1) * (bottom - top + 1) * 2 > sim.columns * sim.rows) return -1;
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      markWithin(row * sim.columns + column, sender, range * range);
    }
  }
  return collectMarked();
}
