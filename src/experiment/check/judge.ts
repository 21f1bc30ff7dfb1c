/**
 * One run of `check`.
 *
 * @module
 */
import type { Refusal, SimulationRecord } from "../../core/records.ts";
import { type Finding, type Focus, RECENT } from "../../diagnosis/finding.ts";
import { Ledger } from "../../diagnosis/ledger.ts";
import { explainRefusal } from "../../diagnosis/refusal.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { formatPeriod, formatSeconds } from "../../support/period.ts";
import type { Setting } from "../../support/words.ts";
import type { Network } from "../../topology/mod.ts";
import type { Outcome, StallRules } from "../runs/jobs.ts";
import { figuresOf } from "../runs/metrics.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";
import { StallWatch } from "./stall.ts";

function endingAt(time: number): Setting {
  return { name: "end", value: formatPeriod(Math.max(time, 1)) };
}

function focusOf(refusal: Refusal, ledger: Ledger): Focus {
  const { error, time: until, node, source, expected, firstDelivered } = refusal;
  const nodes = source === undefined ? [node] : [source, node];
  if (firstDelivered !== undefined) {
    return { since: firstDelivered, until, nodes, lead: "between the two" };
  }
  const skipped = error === "ER_MISSINGMSG" && ledger.flow(source!, node)?.waiting[0];
  if (!skipped) return { since: Math.max(0, until - RECENT), until, nodes };
  const lead = `since message ${expected} was taken at ${formatSeconds(skipped.time)}`;
  return { since: skipped.time, until, nodes, lead };
}

/** An ordinary run shows an error that the protocol ignores only in its statistics. */
function ignored(refusal: Refusal, ledger: Ledger, network: Network): Finding {
  return {
    name: refusal.error,
    sentence: explainRefusal(refusal, network),
    time: refusal.time,
    replay: [{ name: "statistics" }, endingAt(refusal.time)],
    focus: focusOf(refusal, ledger),
  };
}

function noMessages(time: number): Finding {
  return {
    name: "NO_MESSAGES",
    sentence: `no node took a message from its application layer in ${formatSeconds(time)}`,
    time,
    replay: [{ name: "statistics" }],
  };
}

/** Without `rules`, it does not look for stalls. */
export async function judge(trial: Trial, rules?: StallRules): Promise<Outcome> {
  const { network } = trial.scenario;
  const ledger = new Ledger(network);
  const stalls = rules && new StallWatch(network, ledger, rules);
  let running: Simulation;
  let wrong: Finding | undefined;
  let outcome: Outcome = {};
  let end = Infinity;

  const onRecord = (record: SimulationRecord): void => {
    if (wrong) return;
    if (record.type === "refused" && record.error !== "ER_BADSESSION") {
      wrong = ignored(record, ledger, network);
      running.interrupt();
    }
    ledger.record(record);
    stalls?.record(record);
  };
  const watch = ["messages" as const, "states" as const];
  const ending = await conduct(trial, { watch, onRecord }, async (simulation) => {
    running = simulation;
    await proceed(simulation, trial.horizon);
    end = simulation.now;
    const statistics = simulation.statistics();
    if (stalls) {
      outcome = statistics.messagesGenerated > 0
        ? await stalls.wait(simulation)
        : { finding: noMessages(end) };
    }
    outcome.figures = figuresOf(statistics, []);
    if (!outcome.finding) await simulation.shutDown();
  });

  const { failure, simulation: { now } } = ending;
  const uncaught = failure?.refusal !== undefined && failure.time === wrong?.time;
  if (wrong && !uncaught) return { finding: wrong };
  if (!wrong && failure?.refusal?.error === "ER_BADSESSION") {
    return { note: `the run ended at ${formatSeconds(now)} on ER_BADSESSION, after a reboot` };
  }
  const finding = wrong
    ? { ...wrong, place: ending.finding!.place, replay: [] }
    : ending.finding ?? outcome.finding;
  if (!finding) return outcome;
  if (now > end) finding.replay.push(endingAt(now));
  return { finding };
}
