/**
 * Failures and build errors, as a page shows them.
 *
 * @module
 */
import type { Failure } from "../engine/failure.ts";
import type { Scenario } from "../engine/scenario.ts";
import { formatFailure, sourceLineOf } from "../report/failure.ts";
import { explainRefusal } from "../report/refusal.ts";
import type { History } from "./history.ts";
import type { Problem } from "./wire.ts";

const LINES_AROUND = 4;
const CALLS_SHOWN = 12;

function sourceOf({ stack }: Failure, sources: string[]): Problem["source"] {
  const frame = stack.find((frame) => sourceLineOf(frame, sources) !== undefined);
  if (!frame?.line) return undefined;
  const firstLine = Math.max(1, frame.line - LINES_AROUND);
  const lines: string[] = [];
  for (let line = firstLine; line <= frame.line + LINES_AROUND; line++) {
    const text = sourceLineOf({ ...frame, line }, sources);
    if (text !== undefined) lines.push(text.trimEnd());
  }
  return { file: frame.file, line: frame.line, firstLine, lines };
}

function titleOf(
  { kind, code, message, refusal, status, node }: Failure,
  scenario: Scenario,
): string {
  const who = node?.name ?? "A protocol";
  if (kind === "exit") return `${who} ended the run with status ${status}`;
  if (kind === "hang") return `${who} is stuck: its handler never returned`;
  const cause = refusal ? explainRefusal(refusal, scenario.network) : message;
  return code ? `${code}: ${cause}` : cause;
}

/** Also marks the failure in the history. */
export function problemOf(failure: Failure, scenario: Scenario, history: History): Problem {
  const { node, time, refusal, kind, code } = failure;
  if (node && !refusal) history.mark("fault", { time, node: node.number }, code ?? kind);
  return {
    title: titleOf(failure, scenario),
    text: formatFailure(failure, scenario),
    node: node?.number,
    source: sourceOf(failure, scenario.sources),
    lastCalls: history.calls.items.slice(-CALLS_SHOWN),
  };
}
