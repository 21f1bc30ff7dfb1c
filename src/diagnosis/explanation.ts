/**
 * Why a protocol stopped a run. A plain run, `check` and the page all word it from this.
 *
 * @module
 */
import { type Failure, handlerName } from "../engine/failure.ts";
import { unitOf } from "../engine/node_language.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Place } from "../support/errors.ts";
import { oneLine } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";
import { explainCall } from "./calls.ts";
import { explainRefusal } from "./refusal.ts";
import { type Listing, listingOf, sourceLineOf } from "./source.ts";

export interface Explanation {
  /** cnet's name for the error, or one of ours such as `CRASH`. */
  name: string;
  /** What denet knows beyond the failure's own message. */
  cause?: string;
  /** What went wrong, for a heading. */
  title: string;
  /** What went wrong, where and when, with no capital and no full stop. */
  sentence: string;
  /** How to look further. */
  advice?: string;
  /** The line at fault. */
  place?: Place;
  listing?: Listing;
}

const LONGEST_MESSAGE = 500;
const NAMES: Partial<Record<Failure["kind"], string>> = {
  exit: "EXIT",
  hang: "HANG",
  limit: "MEMORY_LIMIT",
  memory: "BAD_MEMORY",
  forbidden: "FORBIDDEN",
  assertion: "ASSERTION",
};

function nameOf({ kind, code = "" }: Failure): string {
  // A protocol can throw an error with any code, but it cannot choose what a row is called.
  return kind === "check" && /^ER_[A-Z]{1,20}$/.test(code) ? code : NAMES[kind] ?? "CRASH";
}

function titleOf({ kind, code, message, status, node }: Failure, cause = message): string {
  const who = node?.name ?? "A protocol";
  if (kind === "exit") return `${who} ended the run with status ${status}`;
  if (kind === "hang") return `${who} is stuck: its handler never returned`;
  return code ? `${code}: ${cause}` : cause;
}

function sentenceOf(failure: Failure, cause: string | undefined): string {
  const { kind, time } = failure;
  const message = cause ?? oneLine(failure.message.slice(0, LONGEST_MESSAGE));
  const when = `${handlerName(failure) ?? "loading the protocol"} at ${formatSeconds(time)}`;
  if (kind === "limit") return message;
  if (kind === "hang") return `${when} never returned: look for an endless loop`;
  return `${when} ${kind === "exit" ? "ended the run" : "failed"}: ${message}`;
}

/** What is wrong with a message's bytes, or where C crashes, is often far from the mistake. */
function adviceFor(
  { kind, node, refusal, isDamaged }: Failure,
  scenario: Scenario,
): string | undefined {
  const isSuspect = kind === "signal" || isDamaged || refusal !== undefined;
  if (!isSuspect || !node || unitOf(scenario, node.number).built.isSanitized !== false) return;
  return "to look for a memory mistake behind this, add --sanitize";
}

export function explainFailure(failure: Failure, scenario: Scenario): Explanation {
  const { network, texts } = scenario;
  const { refusal, call, stack } = failure;
  const cause = refusal ? explainRefusal(refusal, network) : call && explainCall(call, network);
  const [frame] = stack;
  return {
    name: nameOf(failure),
    cause,
    title: titleOf(failure, cause),
    sentence: refusal ? cause! : sentenceOf(failure, cause),
    advice: adviceFor(failure, scenario),
    place: frame?.line
      ? { ...frame, line: frame.line, sourceLine: sourceLineOf(frame, texts) }
      : undefined,
    listing: listingOf(stack, texts),
  };
}
