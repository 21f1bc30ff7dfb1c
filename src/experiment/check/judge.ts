/**
 * One run of `check`.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import { endingAt, type Finding } from "../../diagnosis/finding.ts";
import { Ledger } from "../../diagnosis/ledger.ts";
import { mistakesIn, overlapsNotice } from "../../diagnosis/notices.ts";
import { failingCall } from "../../diagnosis/wording.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { formatSeconds } from "../../support/period.ts";
import { maySend } from "../../topology/mod.ts";
import { FigureGatherer } from "../runs/gatherer.ts";
import type { Outcome, Rules } from "../runs/jobs.ts";
import { figuresOf } from "../runs/metrics.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";
import { loadDemands } from "./lecturer_module.ts";
import { Overseer } from "./overseer.ts";
import { awaitSenders, muteHosts } from "./senders.ts";
import { StallWatch } from "./stall.ts";
import { Witness } from "./witness.ts";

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
  const ledger = new Ledger(network);
  const witness = new Witness(trial.scenario);
  const gatherer = new FigureGatherer(network);
  const overseer = module && new Overseer(module.path, await loadDemands(module), network);
  const watch: RecordGroup[] = ["messages", "states", ...overseer?.watch ?? []];
  if (listHarms) watch.push("frames");
  const stalls = rules.stalls && new StallWatch(network, ledger, rules.stalls);
  let running: Simulation;
  let outcome: Outcome = {};
  let end = Infinity;

  const onRecord = (record: SimulationRecord): void => {
    if (witness.wrong) return;
    overseer?.record(record);
    if (overseer?.breach) witness.wrong = overseer.breach;
    else witness.record(record);
    if (witness.wrong) running.interrupt();
    ledger.record(record);
    stalls?.record(record);
    if (overseer) gatherer.record(record);
  };
  const ending = await conduct(trial, { watch, onRecord }, async (simulation) => {
    running = simulation;
    await proceed(simulation, trial.horizon);
    end = simulation.now;
    overseer?.end(end);
    witness.wrong ??= overseer?.breach;
    if (witness.wrong) return;
    const statistics = simulation.statistics();
    const figures = overseer ? gatherer.figures(simulation) : figuresOf(statistics, []);
    const scoreOf = overseer?.scorer(simulation, trial.options.seed!);
    const [call, overlaps] = [
      mistakesIn(simulation).join("; "),
      overlapsNotice(simulation.sparedOverlaps())[0],
    ];
    const { finding, note: idle } = !stalls
      ? {}
      : statistics.messagesGenerated > 0
      ? await stalls.wait(simulation)
      : { finding: noMessages(simulation) };
    outcome = {
      finding: finding ?? (rules.allSend ? await awaitSenders(simulation, ledger) : undefined),
    };
    if (outcome.finding) return;
    const mute = (ledger.senders.size > 0 ? muteHosts(simulation, ledger) : [])
      .map((node) => network.nodes[node]).filter((host) => maySend(host, end));
    await simulation.shutDown();
    outcome = {
      figures,
      score: scoreOf?.(),
      notes: { idle, call, overlaps, leak: witness.leak },
      mute: mute.map(({ name }) => name),
    };
  });

  const { failure, simulation: { now } } = ending;
  const { wrong, shortCuts, harms } = witness;
  const facts = { shortCuts, ...listHarms && { harms, frames: witness.frames } };
  const uncaught = failure?.refusal !== undefined && failure.time === wrong?.time &&
    failure.code === wrong.name;
  if (wrong && !uncaught) return { ...facts, finding: wrong };
  // A run that is cut short cannot be held to an invariant or a bar, so then it is no pass.
  if (!wrong && !overseer && failure?.refusal?.error === "ER_BADSESSION") {
    const reboot = `the run ended at ${formatSeconds(now)} on ER_BADSESSION, after a reboot`;
    return { ...facts, notes: { reboot } };
  }
  const finding = wrong
    ? { ...wrong, place: ending.finding!.place, replay: [] }
    : ending.finding ?? outcome.finding;
  if (!finding) return { ...facts, ...outcome };
  if (now > end) finding.replay.push(endingAt(now));
  return { ...facts, finding };
}
