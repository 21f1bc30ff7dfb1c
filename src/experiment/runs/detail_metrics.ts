/**
 * The figures of flows, links and measurements. One that has a subject is named as `--csv` names
 * it for a single run, as in `flow:West>East:goodput` or `measure:*:cwnd:mean`.
 *
 * @module
 */
import type { Simulation } from "../../engine/simulation.ts";
import type { Measurements, MeasurementSummary } from "../../report/figures/measurements.ts";
import { fairnessAmong, flowName, linkName, notableEnds } from "../../report/figures/traffic.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Network } from "../../topology/mod.ts";
import { type Figures, type Metric, METRICS } from "./metrics.ts";

/** The most flows or links that get figures of their own, and the largest network whose nodes do. */
const MOST_SUBJECTS = 16;

export interface Description {
  heading: string;
  title: string;
  unit: string;
  /** Stands under the heading if there is no unit. */
  note?: string;
}

const OVERALL: Record<string, Description> = {
  fairness: { heading: "fairness", title: "Jain's fairness index", unit: "" },
  slowestFlow: { heading: "slowest flow", title: "Goodput of the slowest flow", unit: "bit/s" },
  utilisation: { heading: "busiest link", title: "Utilisation of the busiest link", unit: "%" },
  meanQueue: { heading: "mean queue", title: "Longest mean queue", unit: "frames" },
  peakQueue: { heading: "peak queue", title: "Longest queue", unit: "frames" },
  drops: { heading: "drops", title: "Frames dropped by full queues", unit: "" },
};
/** The figures that each kind of subject has. */
const KINDS = new Map([
  ["flow", ["goodput", "delivery", "messages"]],
  ["link", ["utilisation", "meanQueue", "peakQueue", "drops"]],
  ["measure", ["mean", "timeMean", "max", "count"]],
]);
/** Each figure's words, and its unit. */
const FIGURES = new Map([
  ["goodput", ["goodput", "bit/s"]],
  ["delivery", ["delivery", "us"]],
  ["messages", ["messages", ""]],
  ["utilisation", ["utilisation", "%"]],
  ["meanQueue", ["mean queue", "frames"]],
  ["peakQueue", ["peak queue", "frames"]],
  ["drops", ["drops", ""]],
  ["mean", ["mean", ""]],
  ["timeMean", ["over time", ""]],
  ["max", ["greatest", ""]],
  ["count", ["total", ""]],
]);

function partsOf(metric: Metric): { kind: string; subject: string; figure: string } {
  const [, kind = "", subject = "", figure = ""] = /^(\w+):(.*):(\w+)$/s.exec(metric) ?? [];
  return { kind, subject, figure };
}

/** Whether some run could have a figure of this name. */
export function isMetric(name: string): boolean {
  const { kind, subject, figure } = partsOf(name);
  if (!kind) return Object.hasOwn(METRICS, name) || Object.hasOwn(OVERALL, name);
  return subject.includes(kind === "measure" ? ":" : ">") && !!KINDS.get(kind)?.includes(figure);
}

/** Why no run on this network could have a figure of this name, if none could. */
export function lackOf(metric: Metric, network: Network): string | undefined {
  const { kind, subject } = partsOf(metric), names = network.nodes.map(({ name }) => name);
  if (!kind) return undefined;
  if (kind === "link") {
    const links = notableEnds(network, MOST_SUBJECTS).map((end) => linkName(network, end));
    return links.includes(subject)
      ? undefined
      : `the links that have figures are ${links.join(", ")}`;
  }
  const [from, to] = kind === "flow" ? subject.split(">") : subject.split(":", 1);
  if (kind === "measure" && from === "*") return undefined;
  const stranger = [from, to ?? from].find((name) => !names.includes(name));
  if (stranger !== undefined) return `there is no node "${stranger}"${didYouMean(stranger, names)}`;
  if (kind === "measure") {
    return names.length > MOST_SUBJECTS
      ? `with over ${MOST_SUBJECTS} nodes, only * has figures`
      : undefined;
  }
  const { sendTo = [] } = network.nodes[names.indexOf(from)];
  return sendTo.some((name) => name.toLowerCase() === to.toLowerCase())
    ? undefined
    : `a flow has figures only if it is declared, as by sendto = ${to} in ${from}`;
}

export function describe(metric: Metric): Description {
  const { kind, subject, figure } = partsOf(metric);
  if (!kind) return OVERALL[metric] ?? METRICS[metric as keyof typeof METRICS];
  const [words, unit] = FIGURES.get(figure)!;
  if (kind !== "measure") {
    return { heading: `${subject} ${words}`, title: `${subject}: ${words}`, unit };
  }
  const name = subject.slice(subject.indexOf(":") + 1);
  return { heading: name, title: `${name}: ${words}`, unit, note: words };
}

function flowFigures(simulation: Simulation): Figures {
  const flows = simulation.flows();
  const goodputs = flows.flatMap(({ activeTime, goodput }) => activeTime > 0 ? goodput : []);
  const figures: Figures = {
    fairness: fairnessAmong(flows),
    slowestFlow: goodputs.reduce((a, b) => Math.min(a, b), Infinity),
  };
  for (const flow of flows.filter(({ declared }) => declared).slice(0, MOST_SUBJECTS)) {
    const prefix = `flow:${flowName(simulation.scenario.network, flow)}`;
    figures[`${prefix}:goodput`] = flow.goodput;
    figures[`${prefix}:delivery`] = flow.totalDeliveryTime / flow.messagesDelivered;
    figures[`${prefix}:messages`] = flow.messagesDelivered;
  }
  return figures;
}

function linkFigures(simulation: Simulation): Figures {
  const { network } = simulation.scenario;
  const overall = { utilisation: 0, meanQueue: 0, peakQueue: 0, drops: 0 };
  for (const { utilisation, meanQueue, peakQueue, drops } of simulation.linkLoads()) {
    overall.utilisation = Math.max(overall.utilisation, 100 * utilisation);
    overall.meanQueue = Math.max(overall.meanQueue, meanQueue);
    overall.peakQueue = Math.max(overall.peakQueue, peakQueue);
    overall.drops += drops;
  }
  const figures: Figures = overall;
  for (const end of notableEnds(network, MOST_SUBJECTS)) {
    const load = simulation.linkLoad(end.node, end.link);
    const prefix = `link:${linkName(network, end)}`;
    figures[`${prefix}:utilisation`] = 100 * load.utilisation;
    for (const name of ["meanQueue", "peakQueue", "drops"] as const) {
      figures[`${prefix}:${name}`] = load[name];
    }
  }
  return figures;
}

function measuredFigures(summaries: MeasurementSummary[], eachNode: boolean): Figures {
  const figures: Figures = {};
  const put = (who: string, group: MeasurementSummary[]): void => {
    const prefix = `measure:${who}:${group[0].name}`;
    const sum = (term: (one: MeasurementSummary) => number): number =>
      group.reduce((total, one) => total + term(one), 0);
    if (group[0].counter) {
      figures[`${prefix}:count`] = sum(({ last }) => last);
      return;
    }
    figures[`${prefix}:mean`] = sum(({ mean, count }) => mean * count) / sum(({ count }) => count);
    figures[`${prefix}:timeMean`] = sum(({ timeMean }) => timeMean) / group.length;
    figures[`${prefix}:max`] = group.reduce((most, { max }) => Math.max(most, max), -Infinity);
  };
  for (const group of Map.groupBy(summaries, ({ name }) => name).values()) put("*", group);
  if (eachNode) { for (const one of summaries) put(one.node, [one]); }
  return figures;
}

export function detailFiguresOf(simulation: Simulation, measurements: Measurements): Figures {
  const figures = {
    ...flowFigures(simulation),
    ...linkFigures(simulation),
    ...measuredFigures(
      measurements.summaries(simulation.now),
      simulation.scenario.network.nodes.length <= MOST_SUBJECTS,
    ),
  };
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value)));
}

/** The overall figures, and then those of flows, links and measurements as the runs give them. */
export function detailMetricsAmong(runs: Figures[]): Metric[] {
  const names = new Set<string>();
  for (const figures of runs) for (const name in figures) names.add(name);
  const known = [...names].filter(isMetric);
  return [
    ...Object.keys(OVERALL),
    ...[...KINDS.keys()].flatMap((kind) => known.filter((name) => partsOf(name).kind === kind)),
  ];
}

/** A counter that a run never used stands at 0, unless the run was saved without any details. */
export function valueOf(figures: Figures, metric: Metric): number | undefined {
  const isUnused = metric.endsWith(":count") && figures.drops !== undefined;
  return figures[metric] ?? (isUnused ? 0 : undefined);
}

/** The tables worth reading: of declared flows, of queues that overflowed, and of measurements. */
export function detailTables(metrics: Metric[], isZero: (metric: Metric) => boolean): Metric[][] {
  const those = (kind: string, test: (parts: ReturnType<typeof partsOf>) => boolean): Metric[] =>
    metrics.filter((metric) => partsOf(metric).kind === kind && test(partsOf(metric)));
  const flows = those("flow", ({ figure }) => figure !== "messages");
  const links = those("link", ({ subject }) => !isZero(`link:${subject}:drops`));
  const overall = flows.length > 0 || !isZero("drops") ? Object.keys(OVERALL) : [];
  const measured = those("measure", ({ subject }) => subject.startsWith("*"));
  // The figures of a lone flow or bottleneck would repeat the overall ones.
  const ifSeveral = (table: Metric[]): Metric[] =>
    new Set(table.map((metric) => partsOf(metric).subject)).size > 1 ? table : [];
  return [overall, ifSeveral(flows), ifSeveral(links), measured].filter(({ length }) => length > 0);
}
