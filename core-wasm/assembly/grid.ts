// A grid over the map, so that a transmission need only consider the radios near it.
import { Setting } from "./abi";
import { allocate, Cells } from "./heap";
import { setting } from "./layout";
import { Radio } from "./radio";
import { sim } from "./state";

/** Distances are measured after truncating each axis, so they can be this much short. */
export const TRUNCATION_SLACK = 2.0;

/** A radio's place in the grid, apart from the radio so that a search stays in the cache. */
@unmanaged
export class Spot {
  x: f64;
  y: f64;
  next: Spot | null;
  previous: Spot | null;
  cell: i32;
  index: i32;
}

function spotOf(radio: Radio): Spot {
  return changetype<Spot>(sim.spots + radio.index * offsetof<Spot>());
}

function indexOf(coordinate: f64, cellCount: i32): i32 {
  return min(max(i32(coordinate / sim.cellSize), 0), cellCount - 1);
}

function enter(radio: Radio): void {
  const spot = spotOf(radio);
  spot.x = radio.x;
  spot.y = radio.y;
  spot.index = radio.index;
  spot.cell = indexOf(radio.y, sim.rows) * sim.columns + indexOf(radio.x, sim.columns);
  const first = sim.cells.get(spot.cell);
  spot.previous = null;
  spot.next = first;
  if (first) first.previous = spot;
  sim.cells.set(spot.cell, spot);
}

/** The cells suit searches for radios that have this `hearing`. */
export function buildGrid(usualHearing: f64): void {
  const radioCount = sim.radioCount;
  if (!radioCount) return;
  const width = max(setting(Setting.MapWidth), 1);
  const height = max(setting(Setting.MapHeight), 1);
  const halfRange = sim.radios.get(0).reach * usualHearing / 2;
  let size = halfRange > 1 ? halfRange : 1;
  while ((width / size + 1) * (height / size + 1) > 4 * f64(radioCount) + 4) size *= 2;
  sim.cellSize = size;
  sim.columns = i32(width / size) + 1;
  sim.rows = i32(height / size) + 1;
  sim.cells = Cells.allocate<Spot | null>(sim.columns * sim.rows);
  sim.spots = allocate(u64(radioCount) * offsetof<Spot>());
  sim.marked = Cells.allocate<Radio>(radioCount);
  sim.marks = Cells.allocate<u64>((radioCount >> 6) + 1);
  sim.markSummary = Cells.allocate<u64>((radioCount >> 12) + 1);
  for (let index = 0; index < radioCount; index++) enter(sim.radios.get(index));
}

/** Follows a change of the radio's position. */
export function relocate(radio: Radio): void {
  const spot = spotOf(radio);
  const next = spot.next;
  const previous = spot.previous;
  if (next) next.previous = previous;
  if (previous) previous.next = next;
  else sim.cells.set(spot.cell, next);
  enter(radio);
}

function markWithin(cell: i32, centre: Radio, rangeSquared: f64): void {
  for (let spot = sim.cells.get(cell)!; spot; spot = spot.next!) {
    const dx = spot.x - centre.x;
    const dy = spot.y - centre.y;
    const near = u64(!(dx * dx + dy * dy > rangeSquared));
    const group = spot.index >> 6;
    sim.marks.set(group, sim.marks.get(group) | (near << u64(spot.index)));
    sim.markSummary.set(group >> 6, sim.markSummary.get(group >> 6) | (near << u64(group)));
  }
}

/** Moves the marked radios to `sim.marked`. The bitmap is what sorts them. */
function collectMarked(): i32 {
  let found = 0;
  for (let part = 0; part <= sim.radioCount >> 12; part++) {
    for (let groups = sim.markSummary.get(part); groups; groups &= groups - 1) {
      const group = part * 64 + i32(ctz(groups));
      for (let marks = sim.marks.get(group); marks; marks &= marks - 1) {
        sim.marked.set(found++, sim.radios.get(group * 64 + i32(ctz(marks))));
      }
      sim.marks.set(group, 0);
    }
    sim.markSummary.set(part, 0);
  }
  return found;
}

/**
 * Points `sim.nearby` at a list, in order of creation, of every radio that might be within
 * `distance`, and returns its length. Over much of the map, it is quicker to list them all.
 */
export function findNearby(sender: Radio, distance: f64): i32 {
  const range = distance + TRUNCATION_SLACK;
  const left = indexOf(sender.x - range, sim.columns);
  const right = indexOf(sender.x + range, sim.columns);
  const top = indexOf(sender.y - range, sim.rows);
  const bottom = indexOf(sender.y + range, sim.rows);
  if ((right - left + 1) * (bottom - top + 1) * 2 > sim.columns * sim.rows) {
    sim.nearby = sim.radios;
    return sim.radioCount;
  }
  sim.nearby = sim.marked;
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      markWithin(row * sim.columns + column, sender, range * range);
    }
  }
  return collectMarked();
}
