/**
 * Failures and build errors, as a page shows them.
 *
 * @module
 */
import { explainFailure } from "../diagnosis/explanation.ts";
import type { Failure } from "../engine/failure.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { formatFailure } from "../report/failure.ts";
import type { History } from "./run/history.ts";
import type { Problem } from "./wire.ts";

const CALLS_SHOWN = 12;

/** Also marks the failure in the history. `replay` is the command that repeats it. */
export function problemOf(
  failure: Failure,
  scenario: Scenario,
  history: History,
  replay?: string,
): Problem {
  const { node, time, refusal, kind, code } = failure;
  if (node && !refusal) history.mark("fault", { time, node: node.number }, code ?? kind);
  const { title, listing, advice } = explainFailure(failure, scenario);
  const text = formatFailure(failure, scenario, replay);
  return {
    title,
    text: advice ? text.replace(`  ${advice}\n`, "") : text,
    advice,
    time,
    node: node?.number,
    source: listing,
    lastCalls: history.calls.items.slice(-CALLS_SHOWN),
  };
}
