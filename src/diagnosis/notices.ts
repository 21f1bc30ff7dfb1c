/**
 * What is worth knowing about a run although it did not stop it.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import type { ErrorName } from "../core/names.ts";
import type { SimulationRecord } from "../core/records.ts";
import type { FailingCall } from "../engine/failing_calls.ts";
import type { Simulation } from "../engine/simulation.ts";
import { grouped } from "../support/digits.ts";
import { counted, oneLine } from "../support/formats.ts";
import { isTimer } from "./recording/episodes.ts";
import { byCall, failingCall, unhandledTimer } from "./wording.ts";

/** A call keeps failing once it has failed this often at one node. */
const PERSISTENT = 5;
/** A right protocol meets these too. */
const NETWORK_ERRORS: ErrorName[] = ["ER_LINKDOWN", "ER_BADSESSION", "ER_NOBATTERY"];

/** The worst of some troubles, and how many other nodes had its like. */
function worstOf<Trouble extends { node: number; count: number }>(
  troubles: Trouble[],
  kindOf: (trouble: Trouble) => unknown,
  describe: (trouble: Trouble) => string,
): string[] {
  const [worst] = troubles.toSorted((a, b) => b.count - a.count);
  if (!worst) return [];
  const alike = troubles.filter((trouble) => kindOf(trouble) === kindOf(worst));
  const others = new Set(alike.map(({ node }) => node)).size - 1;
  return [describe(worst) + (others > 0 ? `; likewise at ${counted(others, "other node")}` : "")];
}

function isMistake({ error, call }: FailingCall): boolean {
  const isReport = error === "ER_CORRUPTFRAME" && call === Call.ReadPhysical;
  return !isReport && !NETWORK_ERRORS.includes(error);
}

/** Each node's calls that keep failing, with the commonest error first. */
function persistent(
  failing: FailingCall[],
): { node: number; count: number; tallies: FailingCall[] }[] {
  const mistakes = byCall(failing).filter(isMistake).sort((a, b) => b.count - a.count);
  return [...Map.groupBy(mistakes, ({ node, call }) => `${node} ${call}`).values()]
    .map((tallies) => ({
      node: tallies[0].node,
      count: tallies.reduce((sum, { count }) => sum + count, 0),
      tallies,
    }))
    .filter(({ count }) => count >= PERSISTENT);
}

/** A call that keeps failing, and a timer with no handler: a line for each at most. */
export function mistakesIn(simulation: Simulation): string[] {
  const { scenario } = simulation;
  return [
    ...worstOf(
      persistent(simulation.failingCalls()),
      ({ tallies: [{ call, error, reason }] }) => `${call} ${error} ${reason}`,
      ({ tallies }) => failingCall(scenario, ...tallies),
    ),
    ...worstOf(
      simulation.unhandled().filter(isTimer),
      ({ event }) => event,
      (timer) => unhandledTimer(scenario, timer),
    ),
  ];
}

export function overlapsNotice(count: number): string[] {
  if (count === 0) return [];
  return [
    `profile 3.4 delivered ${
      counted(count, "radio frame")
    } that overlapped another, as cnet does; ` +
    "with --profile standard, overlapping frames collide",
  ];
}

/** All that a single run has to say at its end, each with no capital and no full stop. */
export function noticesOf(simulation: Simulation): string[] {
  const { efficiency = 0 } = simulation.statistics();
  const unearned = efficiency > 100
    ? [
      `efficiency is ${Math.ceil(efficiency)}%: more bytes were delivered than ever crossed a link`,
    ]
    : [];
  return [...mistakesIn(simulation), ...overlapsNotice(simulation.sparedOverlaps()), ...unearned];
}

export function leakNotice(
  { bytes, blocks, place }: Extract<SimulationRecord, { type: "leak" }>,
): string {
  return `${oneLine(place)} leaks more the longer it runs: ${grouped(bytes)} bytes in ` +
    `${counted(blocks, "block")} allocated there were never freed`;
}
