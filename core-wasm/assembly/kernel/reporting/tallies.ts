// Counts what goes wrong without stopping the run: failed calls, and events with no handler.
import { EventType, PLACE, RecordKind, Tally, Watch, Word } from "../../abi";
import { Cells } from "../memory/heap";
import { locate } from "../host";
import { setWord, word } from "../layout";
import { begin, commit, note, put, watching } from "./records";
import { Node, sim } from "../state";
import { Entry } from "../memory/table";

/** Further kinds of trouble go uncounted, which holds the tallies to about 60 MB. */
const MOST_TALLIES: usize = 250000;
/**
 * Finding the line is slow, so it is done only for this many failures from each power of two on.
 * One at a time would always miss one of two lines that take turns.
 */
const LOCATED_IN_A_ROW: u64 = 4;
/** How often a run may find a line, and how many more times for each doubling of a count. */
const LOCATIONS = 256;
const LOCATIONS_PER_DOUBLING = 64;

@unmanaged
export class TallyEntry extends Entry {
  tally: Cells<f64>;
}

function startTally(key: u64): Cells<f64> {
  const tally = Cells.allocate<f64>(Tally.Size);
  tally.set(Tally.FirstTime, f64(sim.now));
  tally.set(Tally.Earlier, word(Word.Tallies));
  setWord(Word.Tallies, changetype<i32>(tally));
  changetype<TallyEntry>(sim.tallies.obtain(key)).tally = tally;
  return tally;
}

/** Adds one to the node's tally for this `kind` of trouble, unless there is no room for it. */
function countOne(node: Node, kind: i32): Cells<f64> | null {
  const key = (u64(node.number + 1) << 32) | u64(kind);
  const entry = sim.tallies.find(key);
  if (!entry && sim.tallies.size >= MOST_TALLIES) return null;
  const tally = entry ? changetype<TallyEntry>(entry).tally : startTally(key);
  tally.set(Tally.Count, tally.get(Tally.Count) + 1);
  return tally;
}

function isWorthLocating(count: u64): bool {
  const doublings = 63 - clz(count);
  return count - (u64(1) << doublings) < LOCATED_IN_A_ROW &&
    sim.locations < LOCATIONS + LOCATIONS_PER_DOUBLING * i32(doublings);
}

export function tallyFailure(failure: Cells<f64>): void {
  let kind = 0;
  for (let field = Tally.Event; field <= Tally.Reason; field++) {
    kind = (kind << 7) | i32(failure.get(field));
  }
  const tally = countOne(sim.node, kind);
  if (!tally) return;
  for (let field = 0; field < Tally.Count; field++) tally.set(field, failure.get(field));
  if (!isWorthLocating(u64(tally.get(Tally.Count)))) return;
  sim.locations++;
  const length = locate();
  begin(RecordKind.FailedAt, sim.node);
  put(changetype<i32>(tally));
  commit(PLACE, length);
}

/** Returns false, as `raise` has. */
export function tallyUnhandled(node: Node, type: EventType): bool {
  if (watching(Watch.Handlers)) note(RecordKind.Unhandled, node, type);
  const tally = countOne(node, type << 21);
  if (!tally) return false;
  tally.set(Tally.Node, node.number);
  tally.set(Tally.Event, type);
  tally.set(Tally.Time, f64(sim.now));
  return false;
}
