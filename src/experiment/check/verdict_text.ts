/**
 * What `check` prints.
 *
 * @module
 */
import type { Story } from "../../diagnosis/story.ts";
import { counted, formatTable, printable } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";
import type { Examination, Verdict } from "./check.ts";

const LINE_WIDTH = 96;

function wrap(text: string): string {
  return text.replace(new RegExp(`(.{1,${LINE_WIDTH}})(?: |$)`, "g"), "$1\n").trimEnd();
}

function timelineOf({ timeline }: Story): string {
  const rows = timeline.map(({ time, text }) => [
    "",
    time === undefined ? "" : `${(time / SECOND).toFixed(6)} s`,
    text,
  ]);
  return rows.length > 0 ? formatTable(rows, (column) => column === 1).trimEnd() : "";
}

/** The whole account of a protocol that failed or could not be run. */
export function accountOf({ protocol, evidence, detail, failures, runs }: Verdict): string {
  if (!evidence) return `ERROR ${protocol}\n\n${detail}\n`;
  const { error, seed, condition, sentence, place, replay } = evidence;
  const paragraphs = [
    `FAIL ${protocol}: ${error} on seed ${seed}${condition && `, under ${condition}`} ` +
    `(${failures} of ${counted(runs, "run")} failed)`,
    wrap(
      `${
        sentence.replace(/^(message|the|no|more|frames|loading) /, capitalised).replace(/\.$/, "")
      }.`,
    ),
    error === "NO_MESSAGES" && "For a protocol that carries none, use --no-stalls.",
    error === "SILENCE" &&
    "It may be waiting for a frame that was lost, or never have enabled its application layer\n" +
      "again. If it is meant to stop, use --finite.",
    timelineOf(evidence),
    place && `At ${place}`,
    `To replay it:\n  ${replay}`,
  ];
  return `${paragraphs.filter((paragraph) => paragraph).join("\n\n")}\n`;
}

/** Not for a sentence that starts with a node's name, which must keep its spelling. */
function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function summaryOf(verdicts: Verdict[]): string {
  const rows = verdicts.map(({ protocol, result, evidence, failures, runs, goodput, detail }) => [
    protocol,
    result,
    evidence?.error ?? "",
    String(evidence?.seed ?? ""),
    result === "error" ? "" : `${failures}/${runs}`,
    goodput?.toFixed(0) ?? "",
    result === "pass" ? detail ?? "" : "",
  ]);
  const headings = ["protocol", "result", "error", "seed", "failed", "bit/s", ""];
  const passed = verdicts.filter(({ result }) => result === "pass").length;
  return `${formatTable([headings, ...rows], (column) => column >= 3 && column <= 5)}\n` +
    `${passed} of ${counted(verdicts.length, "protocol")} passed\n`;
}

/** `asRows` ends it with a row for each protocol. */
export function verdictsAsText(
  verdicts: Verdict[],
  { seeds, conditions }: Pick<Examination, "seeds" | "conditions">,
  asRows: boolean,
): string {
  const accounts = verdicts.filter(({ result }) => result !== "pass").map(accountOf);
  if (asRows) return printable([...accounts, summaryOf(verdicts)].join("\n"));
  if (accounts.length > 0) return printable(accounts[0]);
  const [{ protocol, messages, detail }] = verdicts;
  const stressed = conditions.length > 1 ? `, and under ${conditions.length - 1} stresses` : "";
  const delivered = messages === undefined
    ? ""
    : `; a run delivers about ${counted(Math.round(messages), "message")}`;
  const note = detail ? `Note: ${detail}.\n` : "";
  return printable(
    `PASS ${protocol} on ${counted(seeds.length, "seed")}${stressed}${delivered}\n${note}`,
  );
}
