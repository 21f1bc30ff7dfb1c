/**
 * Answers a tab's question about the run.
 *
 * @module
 */
import { LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import type { LiveRun } from "./run/live_run.ts";
import { selectSequence, selectTrace } from "./queries.ts";
import { radiosOf, receptionOf } from "./run/reception.ts";
import { isolationOf } from "./run/partition.ts";
import { slowHandlerOf } from "./run/stops.ts";
import { homeOf } from "./saved_topology.ts";
import { sceneOf } from "./scene.ts";
import type { Session } from "./session.ts";
import { linkSettingsOf, nodeSettingsOf, settingsEverywhere } from "./settings.ts";
import type { TimeTravel } from "./run/travel.ts";
import type { Entry, Frame, Question, RunUpdate, Stop, Update } from "./wire.ts";

/** A journey in time that takes longer than this shows its progress. */
const PATIENCE_MS = 150;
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

/** A loss is otherwise kept back until the frame is halfway along its link. */
function isStoppedFor(entry: Entry, stop: Stop | undefined): boolean {
  return entry.kind === "frame" && entry.order === stop?.frame && entry.arrivals.length === 0;
}

function describeRun(session: Session, travel: TimeTravel, question: Question): RunUpdate {
  const { run, pass, replayLog } = travel;
  const { simulation, scenario, history, displays } = run;
  const { nodes } = scenario.network, { stop } = session;
  const hasScene = question.known?.run === session.runNumber;
  const known = hasScene && question.known?.pass === pass ? question.known : undefined;
  // A tab may still be asking about the nodes of a topology that has since been edited.
  const open = (question.nodes ?? []).filter((node) => nodes[node]?.links);
  const ends = (question.links ?? []).filter(({ node, link }) => nodes[node]?.links?.[link - 1]);
  const queries = question.variables?.filter(({ node }) => nodes[node]?.links);
  const flights = flightsOf(run, known?.now ?? simulation.now);
  const radios = nodes.length <= FEW_NODES
    ? nodes.keys()
    : [...open, ...flights.map((f) => f.node)];
  const revealed = <Item extends Entry>(entry: Item): Item =>
    isStoppedFor(entry, stop) ? { ...entry, cut: simulation.now } : entry;
  const sequence = question.sequence && selectSequence(history.entries.items, question.sequence);
  const frame = question.frame === undefined
    ? undefined
    : history.entries.items.findLast(({ order }) => order === question.frame);
  return {
    scene: hasScene ? undefined : {
      ...sceneOf(scenario, run.options.seed ?? 0),
      backdrop: session.build?.backdrop?.use,
      folder: homeOf(scenario),
    },
    pass,
    now: simulation.now,
    furthest: replayLog.end.time,
    inPast: run.inPast,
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
      isolation: isolationOf(simulation, node),
    })),
    links: ends.map(({ node, link }) => ({
      node,
      link,
      stats: simulation.linkStats(node, link),
      settings: linkSettingsOf(simulation, node, link),
    })),
    everywhere: question.everywhere ? settingsEverywhere(simulation) : undefined,
    variables: queries ? run.variables.show(queries) : [],
    sequence: sequence && { ...sequence, items: sequence.items.map(revealed) },
    frame: frame?.kind === "frame"
      ? { ...history.contentsOf(frame), frame: revealed(frame) }
      : undefined,
    journey: question.followed && session.follower.journeyOf(question.followed, travel),
    trace: question.trace && selectTrace(history.calls.items, question.trace),
    charts: question.charts
      ? {
        ...run.figureLog.figures(simulation, session.phase === "running"),
        latest: run.latest,
        period: run.options.updatePeriod,
      }
      : undefined,
  };
}

/** An {@link Update} as JSON, made while the run stands still. */
export async function answer(session: Session, question: Question): Promise<string> {
  const compose = (more: Partial<Update>): string => {
    const { host: { title }, runNumber: run, revision, phase, speed, changed } = session;
    const { problem, notices, goal } = session;
    const update: Update = { title, run, revision, phase, speed, changed, problem, notices, goal };
    return JSON.stringify({ ...update, story: session.story.told, ...more });
  };
  // A build or a journey can take seconds, and the page should say so meanwhile.
  if (!session.travel) return compose({});
  let wanted = true;
  const whole = session.exclusively(() => {
    const { travel } = session;
    if (!wanted) return "";
    return compose({ stop: session.stop, live: travel && describeRun(session, travel, question) });
  });
  let timer: ReturnType<typeof setInterval> | undefined;
  const meanwhile = new Promise<string>((resolve) => {
    timer = setInterval(() => {
      const progress = session.travel?.progress;
      const busy = session.run && slowHandlerOf(session.run);
      // The revision is one that never holds, so that the tab asks again at once.
      if (progress !== undefined || busy) resolve(compose({ progress, busy, revision: -1 }));
    }, PATIENCE_MS);
  });
  try {
    return await Promise.race([whole, meanwhile]);
  } finally {
    wanted = false;
    clearInterval(timer);
  }
}
