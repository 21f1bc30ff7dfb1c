/**
 * One run of `check`.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import { endingAt, type Finding } from "../../diagnosis/finding.ts";
import { MessageTracker } from "../../diagnosis/message_tracker.ts";
import { mistakesIn, overlapsNotice } from "../../diagnosis/notices.ts";
import { failingCall } from "../../diagnosis/wording.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { formatSeconds } from "../../support/period.ts";
import { maySend } from "../../topology/mod.ts";
import { FigureGatherer } from "../runs/gatherer.ts";
import type { Outcome, Rules } from "../runs/jobs.ts";
import { figuresOf } from "../runs/metrics.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";
import { loadTestFunctions } from "./lecturer_module.ts";
import { InvariantMonitor } from "./invariant_monitor.ts";
import { awaitSenders, muteHosts } from "./senders.ts";
import { StallWatch } from "./stall.ts";
import { poorDelivery } from "./untested.ts";
import { DeliveryMonitor } from "./delivery_monitor.ts";

function noMessages(simulation: Simulation): Finding {
  const { now: time, scenario } = simulation;
  const failed = simulation.failingCalls().find(({ call }) =>
    call === Call.ReadApplication || call === Call.EnableApplication
  );
  return {
    name: "NO_MESSAGES",
    sentence: `no node took a message from its application layer in ${formatSeconds(time)}` +
      (failed ? `; ${failingCall(scenario, failed)}` : ""),
    time,
    replay: [{ name: "statistics" }],
  };
}

export async function judge(trial: Trial, rules: Rules, listHarms = false): Promise<Outcome> {
  const { network } = trial.scenario;
  const { module } = rules;
  const messages = new MessageTracker(network);
  const deliveries = new DeliveryMonitor(trial.scenario);
  const gatherer = new FigureGatherer(network);
  const invariants = module &&
    new InvariantMonitor(module.path, await loadTestFunctions(module), network);
  const watch: RecordGroup[] = ["messages", "states", ...invariants?.watch ?? []];
  if (listHarms) watch.push("frames", "handlers");
  const stalls = rules.stalls && new StallWatch(network, messages, rules.stalls);
  let running: Simulation;
  let outcome: Outcome = {};
  let end = Infinity;
  /** What stands if a limit is met in the wait after the run. */
  let waited: Outcome | undefined;

  const onRecord = (record: SimulationRecord): void => {
    if (deliveries.wrong) return;
    invariants?.record(record);
    if (invariants?.breach) deliveries.wrong = invariants.breach;
    else deliveries.record(record);
    if (deliveries.wrong) running.interrupt();
    messages.record(record);
    stalls?.record(record);
    if (invariants) gatherer.record(record);
  };
  const listener = { watch, onRecord, borrowsBytes: !invariants?.hasAudience };
  const ending = await conduct(trial, listener, async (simulation) => {
    running = simulation;
    await proceed(simulation, trial.horizon);
    end = simulation.now;
    invariants?.end(end);
    deliveries.wrong ??= invariants?.breach;
    if (deliveries.wrong) return;
    const statistics = simulation.statistics();
    const figures = invariants ? gatherer.figures(simulation) : figuresOf(statistics, []);
    const scoreOf = invariants?.scorer(simulation, trial.options.seed!);
    const [call, overlaps] = [
      mistakesIn(simulation).join("; "),
      overlapsNotice(simulation.sparedOverlaps())[0],
    ];
    const poor = stalls && !rules.stalls?.finite ? poorDelivery(network, statistics) : undefined;
    waited = { figures, notes: { call, overlaps, poor } };
    const { finding, note: idle } = !stalls
      ? {}
      : statistics.messagesGenerated > 0 || rules.stalls?.mayBeIdle
      ? await stalls.wait(simulation)
      : { finding: noMessages(simulation) };
    outcome = {
      finding: finding ?? (rules.allSend ? await awaitSenders(simulation, messages) : undefined),
    };
    if (outcome.finding) return;
    const mute = (messages.senders.size > 0 ? muteHosts(simulation, messages) : [])
      .map((node) => network.nodes[node]).filter((host) => maySend(host, end));
    await simulation.shutDown();
    outcome = {
      figures,
      score: scoreOf?.(),
      notes: { idle, call, overlaps, poor, leak: deliveries.leak },
      mute: mute.map(({ name }) => name),
    };
  });

  const { failure, simulation: { now } } = ending;
  const { wrong, shortCuts, harms } = deliveries;
  const { framesLost, framesCorrupted } = ending.simulation.statistics();
  if (framesLost > 0) deliveries.faults.add("loss");
  if (framesCorrupted > 0) deliveries.faults.add("corruption");
  const facts = {
    shortCuts,
    faults: [...deliveries.faults],
    visits: ending.simulation.visits(),
    ...listHarms && { harms, frames: deliveries.frames, opening: deliveries.opening },
  };
  const uncaught = failure?.refusal !== undefined && failure.time === wrong?.time &&
    failure.code === wrong.name;
  if (wrong && !uncaught) return { ...facts, finding: wrong };
  // A run that is cut short cannot be held to an invariant or a bar, so then it is no pass.
  if (!wrong && !invariants && failure?.refusal?.error === "ER_BADSESSION") {
    const reboot = `the run ended at ${formatSeconds(now)} on ER_BADSESSION, after a reboot`;
    return { ...facts, notes: { reboot } };
  }
  // A rubric's score needs the end of the run.
  if (
    !wrong && stalls && waited && !invariants &&
    /^(MEMORY|TIME)_LIMIT$/.test(ending.finding?.name ?? "")
  ) {
    const finding = stalls.cutShort(end, now);
    const overtime =
      `the run was extended to ${formatSeconds(now)} to wait for its last messages, and ` +
      `met its limit on ${
        ending.finding!.name === "TIME_LIMIT" ? "real time" : "memory"
      } then, so a stall could have been missed`;
    finding?.replay.push(endingAt(finding.focus!.until));
    return {
      ...facts,
      ...finding ? { finding } : { ...waited, notes: { ...waited.notes, overtime } },
    };
  }
  const finding = wrong
    ? { ...wrong, place: ending.finding!.place, replay: [] }
    : ending.finding ?? outcome.finding;
  if (!finding) return { ...facts, ...outcome };
  if (now > end) finding.replay.push(endingAt(now));
  const stalledEvents = finding === outcome.finding ? ending.simulation.events : undefined;
  return { ...facts, finding, stalledEvents };
}
