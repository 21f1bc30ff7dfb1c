/**
 * Answers a tab's question about the run.
 *
 * @module
 */
import { LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import type { LiveRun } from "./live_run.ts";
import { selectSequence, selectTrace } from "./queries.ts";
import { radiosOf, receptionOf } from "./reception.ts";
import { sceneOf } from "./scene.ts";
import type { Session } from "./session.ts";
import { linkSettingsOf, nodeSettingsOf } from "./settings.ts";
import type { Frame, Question, RunUpdate, Update } from "./wire.ts";

const MOST_FLIGHTS = 1200;
/** The map draws the range of every radio if there are no more than this. */
const FEW_NODES = 100;

function flightsOf({ history, simulation: { now } }: LiveRun, since: number): Frame[] {
  const flights: Frame[] = [];
  const { items } = history.entries;
  for (let index = items.length - 1; index >= 0 && flights.length < MOST_FLIGHTS; index--) {
    const entry = items[index];
    if (entry.kind !== "frame" || entry.start > now) continue;
    if ((entry.cut ?? entry.due ?? entry.end) < since) continue;
    // The map shows only the arrivals that went wrong.
    flights.push({ ...entry, arrivals: entry.arrivals.filter(({ fate }) => fate !== "intact") });
  }
  return flights;
}

function rangesOf(run: LiveRun, nodes: Iterable<number>): RunUpdate["ranges"] {
  const ranges: RunUpdate["ranges"] = {};
  for (const node of nodes) {
    const [link] = radiosOf(run, node);
    if (link) ranges[node] = run.simulation.linkValue(node, link, LinkField.DecodeRange);
  }
  return ranges;
}

function describeRun(session: Session, run: LiveRun, question: Question): RunUpdate {
  const { simulation, scenario, history, displays } = run;
  const { nodes } = scenario.network;
  const known = question.known?.run === session.runNumber ? question.known : undefined;
  // A tab may still be asking about the nodes of a topology that has since been edited.
  const open = (question.nodes ?? []).filter((node) => nodes[node]?.links);
  const ends = (question.links ?? []).filter(({ node, link }) => nodes[node]?.links?.[link - 1]);
  const flights = flightsOf(run, known?.now ?? simulation.now);
  const radios = nodes.length <= FEW_NODES
    ? nodes.keys()
    : [...open, ...flights.map((f) => f.node)];
  const frame = question.frame === undefined
    ? undefined
    : history.entries.items.findLast(({ order }) => order === question.frame);
  return {
    scene: known ? undefined : {
      ...sceneOf(scenario, run.options.seed ?? 0),
      backdrop: session.build?.backdrop?.use,
    },
    now: simulation.now,
    idle: run.idle,
    statistics: simulation.statistics(),
    lookRevision: displays.revision,
    looks: displays.looksSince(known?.lookRevision ?? -1),
    flights,
    ranges: rangesOf(run, radios),
    nodes: open.map((node) => ({
      node,
      ...displays.windowOf(node),
      stats: simulation.nodeStats(node),
      settings: nodeSettingsOf(simulation, node),
      charge: simulation.nodeValue(node, NodeField.Charge),
      reception: receptionOf(run, node),
    })),
    links: ends.map(({ node, link }) => ({
      node,
      link,
      stats: simulation.linkStats(node, link),
      settings: linkSettingsOf(simulation, node, link),
    })),
    sequence: question.sequence && selectSequence(history.entries.items, question.sequence),
    frame: frame?.kind === "frame" ? history.contentsOf(frame) : undefined,
    trace: question.trace && selectTrace(history.calls.items, question.trace),
    charts: question.charts
      ? { samples: run.timeline.samples, latest: run.latest, period: run.options.updatePeriod }
      : undefined,
  };
}

/** An {@link Update} as JSON, made while the run stands still. */
export async function answer(session: Session, question: Question): Promise<string> {
  const compose = (): string => {
    const { host: { title }, runNumber, revision, phase, speed, changed, problem, run } = session;
    const live = run && describeRun(session, run, question);
    const update: Update = {
      title,
      run: runNumber,
      revision,
      phase,
      speed,
      changed,
      problem,
      live,
    };
    return JSON.stringify(update);
  };
  // A build can take seconds, and the page should say so meanwhile.
  return session.run ? await session.exclusively(compose) : compose();
}
