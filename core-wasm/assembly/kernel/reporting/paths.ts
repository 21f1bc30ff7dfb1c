// Counts and records the places that protocols reach, in code that was built to report them.
import { RecordKind, RECORDS, RECORDS_SIZE, RecordWord, Setting, Watch, Word } from "../../abi";
import { setting, setWord, word } from "../layout";
import { allocate } from "../memory/heap";
import { sim } from "../state";
import { begin, commit, put, watching } from "./records";

@unmanaged
export class Site {
  visits: f64;
  /** The last record that it was put in. */
  record: f64;
}

function siteAt(index: i32): Site {
  return changetype<Site>(sim.sites + usize(index) * offsetof<Site>());
}

export function createSites(): void {
  sim.siteCount = i32(setting(Setting.SiteCount));
  if (sim.siteCount) sim.sites = allocate(u64(sim.siteCount + 1) * offsetof<Site>());
}

function growField(field: RecordWord, amount: i32): void {
  const at = RECORDS + sim.pathStart + field * 4;
  store<i32>(at, load<i32>(at) + amount);
}

/** A loop adds nothing after its first turn, so a path stays short. */
function recordStep(index: i32): void {
  const used = word(Word.RecordsUsed), site = siteAt(index);
  const isOpen = sim.pathRecord == sim.recordCount && sim.pathEnd == used && used != 0;
  if (isOpen && site.record == sim.recordCount) return;
  if (isOpen && used < RECORDS_SIZE - 8) {
    store<f64>(RECORDS + used, index);
    growField(RecordWord.ValueCount, 1);
    growField(RecordWord.Size, 8);
    setWord(Word.RecordsUsed, used + 8);
  } else {
    begin(RecordKind.Path, sim.node);
    sim.pathStart = word(Word.RecordsUsed);
    put(index);
    commit();
  }
  site.record = sim.pathRecord = sim.recordCount;
  sim.pathEnd = word(Word.RecordsUsed);
}

export function step(index: i32): void {
  if (u32(index - 1) >= u32(sim.siteCount)) return;
  siteAt(index).visits++;
  if (watching(Watch.Paths)) recordStep(index);
}

export function visits(index: i32): f64 {
  return u32(index - 1) < u32(sim.siteCount) ? siteAt(index).visits : 0;
}
