/**
 * Which ways round the network a run forbids, and which its protocols have used.
 *
 * @module
 */
import { Word } from "../../core-wasm/assembly/abi.ts";
import type { Core } from "./core.ts";
import { SHORT_CUTS, type ShortCut } from "./names.ts";

const encoder = new TextEncoder();

function bitOf(shortCut: ShortCut): number {
  return 1 << SHORT_CUTS.indexOf(shortCut);
}

export function forbidShortCuts({ words }: Core, shortCuts: readonly ShortCut[]): void {
  words[Word.ShortCutsForbidden] = shortCuts.reduce((bits, each) => bits | bitOf(each), 0);
}

export function shortCutsUsed({ words }: Core): ShortCut[] {
  return SHORT_CUTS.filter((each) => words[Word.ShortCutsUsed] & bitOf(each));
}

/** Notes that the running protocol's `call` is a short cut. A forbidden one ends the run. */
export function useShortCut({ calls, port }: Core, shortCut: ShortCut, call = ""): void {
  calls.useShortCut(SHORT_CUTS.indexOf(shortCut), call ? port.stage(encoder.encode(call)) : 0);
}

/** Runs code that is not a protocol's, such as an extension's start, whose short cuts do not count. */
export function trusting<T>({ words }: Core, work: () => T): T {
  words[Word.Trusted]++;
  try {
    return work();
  } finally {
    words[Word.Trusted]--;
  }
}
