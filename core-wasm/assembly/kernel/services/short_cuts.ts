// Ways round the network, which are noted and may be forbidden.
import { RecordKind, ShortCutKind, Word } from "../../abi";
import { offer } from "../memory/frames";
import { drain, forbidden } from "../host";
import { setWord, word } from "../layout";
import { note, stagedLength } from "../reporting/records";
import { sim } from "../state";

function firstUse(kind: ShortCutKind, length: i32): void {
  if (word(Word.Trusted)) return;
  setWord(Word.ShortCutsUsed, word(Word.ShortCutsUsed) | (1 << kind));
  note(RecordKind.ShortCut, sim.node, kind);
  if (word(Word.ShortCutsForbidden) & (1 << kind)) {
    offer(sim.staged.bytes, stagedLength(length));
    forbidden(kind);
  }
  // From here on the run cannot be repeated, so a listener may want to watch more closely.
  if (kind == ShortCutKind.Files) drain();
}

export function useShortCut(kind: ShortCutKind, length: i32): void {
  if (!(word(Word.ShortCutsUsed) & (1 << kind))) firstUse(kind, length);
}
