/**
 * What `check` prints.
 *
 * @module
 */
import type { ShortCut } from "../../core/names.ts";
import type { Story } from "../../diagnosis/story/story.ts";
import { counted, formatTable, listOf, oneLine, printable } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";
import { type CheckOptions, UNCHECKED, type Verdict } from "./check.ts";

const LINE_WIDTH = 96;

const ADVICE = new Map([
  ["NO_MESSAGES", "For a protocol that carries none, use --no-stalls."],
  ["SILENCE", "If it is meant to stop sending, use --finite."],
]);

const SHORT_CUT_WORDS: Record<ShortCut, string> = {
  direct: "direct writes",
  reliable: "reliable writes",
  shared: "shared memory",
  files: "files",
};

/** With a capital, unless it starts with a name, and a full stop. */
export function sentenceOf(words: string): string {
  return oneLine(words).replace(
    /^(message|the|no|more|frames|loading|it|at|on|shrinking|compared|before|that|timers|a) /,
    capitalised,
  )
    .replace(/(?<![.?])$/, ".");
}

/** Later lines are set in, since a protocol's own text could otherwise start one. */
export function paragraph(words: string): string {
  return sentenceOf(words).replace(new RegExp(`(.{1,${LINE_WIDTH}})(?: |$)`, "g"), "$1\n  ")
    .trimEnd();
}

function shortCutsOf({ shortCuts = [] }: Partial<Verdict>): string {
  return listOf(shortCuts.map((shortCut) => SHORT_CUT_WORDS[shortCut]));
}

function timelineOf({ timeline }: Story): string {
  const rows = timeline.map(({ time, text }) => [
    "",
    time === undefined ? "" : `${(time / SECOND).toFixed(6)} s`,
    text,
  ]);
  return rows.length > 0 ? formatTable(rows, (column) => column === 1).trimEnd() : "";
}

/** What else a student should know about a failure. */
export function hintsOf(verdict: Partial<Verdict>): string[] {
  const { error, condition } = verdict.evidence!;
  const shortCuts = shortCutsOf(verdict);
  return [
    condition === UNCHECKED &&
    "it passes with --sanitize, where memory starts as zeros and is laid out differently, so it may " +
      "depend on a value that is used before it is set, such as the padding between a struct's fields",
    shortCuts && error !== "FORBIDDEN" && `it uses ${shortCuts}`,
  ].flatMap((hint) => hint || []);
}

/** The whole account of a protocol that failed or could not be run. `advises` of check's options. */
export function accountOf(
  verdict: Pick<Verdict, "protocol"> & Partial<Verdict>,
  advises = false,
): string {
  const { evidence, detail = "", failures, runs = 0 } = verdict;
  const protocol = oneLine(verdict.protocol);
  if (!evidence) return `ERROR ${protocol}\n\n${detail.replace(/^(?=.)/gm, "  ")}\n`;
  const { error, seed, condition, sentence, trigger, place, replay, debug } = evidence;
  const paragraphs = [
    `FAIL ${protocol}: ${oneLine(error)} on seed ${seed}${condition && `, under ${condition}`} ` +
    `(${failures} of ${counted(runs, "run")} failed)`,
    paragraph(sentence),
    ...(evidence.remarks ?? []).map(paragraph),
    trigger && paragraph(trigger),
    ...hintsOf(verdict).map(paragraph),
    advises && ADVICE.get(error),
    timelineOf(evidence),
    [place ?? [], evidence.otherPlaces ?? []].flat().map((quote) => `At ${quote}`).join("\n"),
    replay && `To replay it:\n  ${replay}${debug ? `\nTo step through it:\n  ${debug}` : ""}`,
  ];
  return `${paragraphs.filter((text) => text).join("\n\n")}\n`;
}

/** Not for a sentence that starts with a node's name, which must keep its spelling. */
function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

export function notesOf(verdict: Verdict): string[] {
  const shortCuts = shortCutsOf(verdict);
  return [...shortCuts ? [`it uses ${shortCuts}`] : [], ...verdict.notes ?? []].map(oneLine);
}

function summaryOf(verdicts: Verdict[]): string {
  const rows = verdicts.map(({ protocol, result, evidence, failures, runs, goodput, ...rest }) => [
    protocol,
    result,
    evidence?.error ?? "",
    String(evidence?.seed ?? ""),
    result === "error" ? "" : `${failures}/${runs}`,
    goodput?.toFixed(0) ?? "",
    rest.shortCuts.join(","),
  ]);
  const headings = ["protocol", "result", "error", "seed", "failed", "bit/s", "short cuts"];
  const notes = verdicts.filter(({ result }) => result === "pass").flatMap((verdict) =>
    notesOf(verdict).map((note) => `Note: ${oneLine(verdict.protocol)}: ${note}.\n`)
  );
  const passed = verdicts.filter(({ result }) => result === "pass").length;
  return `${formatTable([headings, ...rows], (column) => column >= 3 && column <= 5)}\n` +
    (notes.length > 0 ? `${notes.join("")}\n` : "") +
    `${passed} of ${counted(verdicts.length, "protocol")} passed\n`;
}

/** `asRows` ends it with a row for each protocol. */
export function verdictsAsText(
  verdicts: Verdict[],
  { seeds, conditions }: Pick<CheckOptions, "seeds" | "conditions">,
  asRows: boolean,
): string {
  const accounts = verdicts.filter(({ result }) => result !== "pass").map((verdict) =>
    accountOf(verdict, true)
  );
  if (asRows) return printable([...accounts, summaryOf(verdicts)].join("\n"));
  if (accounts.length > 0) return printable(accounts[0]);
  const [{ protocol, messages, searched, unreached, unmet }] = verdicts;
  const stressed = conditions.length > 1 ? `, and under ${conditions.length - 1} stresses` : "";
  const delivered = messages === undefined
    ? ""
    : `; a run delivers about ${counted(Math.round(messages), "message")}`;
  const note = notesOf(verdicts[0]).map((text) => `Note: ${text}.\n`).join("");
  const extent = Object.entries({
    "Also tried": searched,
    "Never ran": unreached,
    "Not tested": unmet,
  })
    .map(([heading, words]) => words ? `${paragraph(`${heading}: ${words}`)}\n` : "").join("");
  return printable(
    `PASS ${oneLine(protocol)} on ${
      counted(seeds.length, "seed")
    }${stressed}${delivered}\n${note}${extent}`,
  );
}
