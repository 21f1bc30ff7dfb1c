// A grid over the map, so that a transmission need only consider the radios near it.
import { Setting } from "../../abi";
import { allocate, Cells, enlargeBlock } from "../../kernel/memory/heap";
import { setting } from "../../kernel/layout";
import { Cell, Radio } from "../../kernel/model/radio";
import { sim } from "../../kernel/state";

/** Distances are measured after truncating each axis, so they can be this much short. */
export const TRUNCATION_SLACK = 2.0;

const SPOT_SIZE = 32;

/** A radio's place in the grid, apart from the radio so that a search stays in the cache. */
@unmanaged
export class Spot {
  x: f64;
  y: f64;
  index: i32;
}

/** Its spots lie end to end, in no order, so that a search need not wait for one to find the next. */
function cellAt(column: i32, row: i32): Cell {
  return changetype<Cell>(sim.cells + usize(row * sim.columns + column) * offsetof<Cell>());
}

function indexOf(coordinate: f64, cellCount: i32): i32 {
  return min(max(i32(coordinate / sim.cellSize), 0), cellCount - 1);
}

function widen(cell: Cell): void {
  cell.capacity = max(cell.used * 2, SPOT_SIZE);
  cell.spots = enlargeBlock(cell.spots, cell.used, cell.capacity);
}

function enter(radio: Radio): void {
  const cell = cellAt(indexOf(radio.x, sim.columns), indexOf(radio.y, sim.rows));
  if (cell.used == cell.capacity) widen(cell);
  const spot = changetype<Spot>(cell.spots + cell.used);
  spot.x = radio.x;
  spot.y = radio.y;
  spot.index = radio.index;
  radio.cell = cell;
  radio.placeInCell = cell.used;
  cell.used += SPOT_SIZE;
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
  sim.cells = allocate(u64(sim.columns * sim.rows) * offsetof<Cell>());
  sim.marked = Cells.allocate<Radio>(radioCount);
  sim.marks = Cells.allocate<u64>((radioCount >> 6) + 1);
  sim.markSummary = Cells.allocate<u64>((radioCount >> 12) + 1);
  for (let index = 0; index < radioCount; index++) enter(sim.radios.get(index));
}

/** Follows a change of the radio's position. */
export function relocate(radio: Radio): void {
  const cell = radio.cell;
  const last = changetype<Spot>(cell.spots + (cell.used -= SPOT_SIZE));
  sim.radios.get(last.index).placeInCell = radio.placeInCell;
  memory.copy(cell.spots + radio.placeInCell, changetype<usize>(last), SPOT_SIZE);
  enter(radio);
}

function markWithin(cell: Cell, x: f64, y: f64, rangeSquared: f64): void {
  for (let at = cell.spots, end = at + cell.used; at < end; at += SPOT_SIZE) {
    const spot = changetype<Spot>(at);
    const dx = spot.x - x;
    const dy = spot.y - y;
    const near = u64(!(dx * dx + dy * dy > rangeSquared));
    const index = spot.index;
    const group = index >> 6;
    sim.marks.set(group, sim.marks.get(group) | (near << u64(index)));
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
      markWithin(cellAt(column, row), sender.x, sender.y, range * range);
    }
  }
  return collectMarked();
}
