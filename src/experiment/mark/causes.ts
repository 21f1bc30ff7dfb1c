/**
 * Groups a class's lost points by what its stories say, once their particulars are taken out.
 *
 * @module
 */
import { summaryOf } from "../check/verdict_files.ts";
import { nodesIn } from "./diagram.ts";
import { isPassed } from "./mark_files.ts";
import type { Mark, Markbook, Marksheet } from "./marks.ts";

export interface Cause {
  /** An error's name, or words of ours. */
  kind: string;
  /** What all their stories have in common. */
  pattern: string;
  /** The tests that it cost, by the index of each sheet. */
  cases: Map<number, number[]>;
}

const PLACE = / \([^()]*:\d+[^()]*\)| at \S+:\d+/g;
const TIME = /,? (at|by|from|after|until) [\d.]+ s\b/g;
const NUMBER = /(?<![\p{L}_\d])-?\d+(\.\d+)?(st|nd|rd|th)?/gu;

/** Nodes become A, B and so on, in the order in which they are named. */
export function patternOf(sentence: string, nodes: string[]): string {
  // What comes before the first semicolon is the symptom, which the error's name gives.
  const cause = sentence.slice(sentence.indexOf("; ") + 1).trim().replace(
    /^as for message \d+, /,
    "",
  );
  const letters = new Map<string, string>();
  return cause.replace(PLACE, "").replace(TIME, "")
    .replace(
      /[\p{L}\p{N}_-]+/gu,
      (word) =>
        nodes.includes(word)
          ? letters.getOrInsert(word, String.fromCharCode(65 + letters.size % 26))
          : word,
    )
    .replace(NUMBER, "N").replace(/^, /, "");
}

function causeOf({ problem, isHeld, copy }: Marksheet, mark: Mark): [string, string] {
  const { score, verdict } = mark;
  if (score === undefined) {
    return ["No score", isHeld ? "it needs your decision" : "the rubric failed on it"];
  }
  if (problem) return ["Not run", "the protocol is missing, or does not build"];
  if (verdict!.result === "pass") return ["Short of full marks", "no run failed"];
  const { evidence } = verdict!;
  if (!evidence) return ["Not run", patternOf(summaryOf(verdict!), [])];
  const nodes = [...copy?.lanes ?? [], ...nodesIn(evidence.timeline)];
  return [evidence.error, patternOf(evidence.sentence, nodes)];
}

/** The commonest first. */
export function causesOf({ tests, sheets }: Markbook): Cause[] {
  const causes = new Map<string, Cause>();
  sheets.forEach((sheet, index) =>
    sheet.marks.forEach((mark, at) => {
      if (isPassed(mark, tests[at])) return;
      const [kind, pattern] = causeOf(sheet, mark);
      // Falling short of one bar has nothing to do with falling short of another.
      const key = JSON.stringify([kind, pattern, mark.verdict?.result === "pass" && at]);
      causes.getOrInsert(key, { kind, pattern, cases: new Map() }).cases.getOrInsert(index, [])
        .push(at);
    })
  );
  return [...causes.values()].sort((a, b) => b.cases.size - a.cases.size);
}
