/**
 * The lines of each chart.
 *
 * @module
 */
import type { Measured, RunFigures, Sample, Totals } from "../../figures/wire.ts";
import { bitRate, count, duration, shortened } from "../format.ts";
import type { Theme } from "../theme.ts";

/** Rates are averaged over this many samples. */
const WINDOW = 8;
const COLOURS: (keyof Theme)[] = ["accent", "warn", "good", "violet", "bad", "muted"];

export interface Line {
  label: string;
  colour: keyof Theme;
  /** One for each of the plot's times. */
  values: (number | null)[];
}

export interface Plot {
  /** Tells it from the others, whatever a protocol calls its measurements. */
  key: string;
  title: string;
  format(value: number): string;
  times: number[];
  lines: Line[];
  /** Each value stands until the next. */
  stepped?: boolean;
  /** It gets a row to itself. */
  wide?: boolean;
}

interface Standard extends Pick<Plot, "title" | "format"> {
  /** Whether it says anything about a protocol that carries no messages. */
  always?: boolean;
  /** Each line's value comes from the change over a window, and the totals at its end. */
  lines: [label: string, colour: keyof Theme, value: (change: Sample, total: Sample) => number][];
}

const compact =
  new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;

/** A number of any size, in a few characters. */
export function amount(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return size >= 1e5 ? compact(value) : size >= 1e3 ? count(value) : `${+value.toPrecision(4)}`;
}

export function percentage(value: number): string {
  return `${value.toFixed(1)}%`;
}

/** `West>East` as people read it. */
function arrowed(name: string): string {
  return name.replace(">", " → ");
}

const STANDARD: Standard[] = [
  {
    title: "Goodput",
    format: bitRate,
    lines: [["Delivered", "accent", (c) => c.bytesDelivered * 8e6 / c.time]],
  },
  {
    title: "Delivery time",
    format: duration,
    lines: [["Mean", "violet", (c) => c.totalDeliveryTime / c.messagesDelivered]],
  },
  {
    title: "Frames per second",
    always: true,
    format: compact,
    lines: [
      ["Sent", "accent", (c) => c.framesTransmitted * 1e6 / c.time],
      ["Lost", "bad", (c) => c.framesLost * 1e6 / c.time],
      ["Corrupted", "warn", (c) => c.framesCorrupted * 1e6 / c.time],
    ],
  },
  {
    title: "Messages so far",
    format: compact,
    lines: [
      ["Delivered", "good", (_, t) => t.messagesDelivered],
      ["Generated", "muted", (_, t) => t.messagesGenerated],
    ],
  },
];

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function standardPlots(samples: Sample[], times: number[]): Plot[] {
  const changes = samples.map((sample, index) => {
    const change = { ...sample };
    const earlier = samples[Math.max(0, index - WINDOW)];
    for (const field of Object.keys(change) as (keyof Sample)[]) change[field] -= earlier[field];
    return change;
  });
  const { framesTransmitted, messagesGenerated, messagesDelivered } = samples.at(-1)!;
  const onlyFrames = framesTransmitted > 0 && messagesGenerated + messagesDelivered === 0;
  return STANDARD.filter(({ always }) => always || !onlyFrames).map(({ title, format, lines }) => ({
    key: title,
    title,
    format,
    times,
    lines: lines.map(([label, colour, valueOf]) => ({
      label,
      colour,
      values: samples.map((sample, index) => finite(valueOf(changes[index], sample))),
    })),
  }));
}

/** How fast each total grew, over the last `window` samples. */
function slopes(all: Totals[], times: number[], window: number, scale: number): Line[] {
  return all.map(({ name, totals }, line) => ({
    label: arrowed(name),
    colour: COLOURS[line],
    values: totals.map((total, index) => {
      const earlier = Math.max(0, index - window);
      return finite(scale * (total - totals[earlier]) / (times[index] - times[earlier]));
    }),
  }));
}

/** Nodes measure at different times, so each line holds its value through those of the others. */
function measuredPlot({ name, counter, lines, nodes }: Measured, now: number): Plot {
  const steps = lines
    .flatMap(({ points }, line) => points.map(([time, value]) => ({ time, value, line })))
    .sort((a, b) => a.time - b.time);
  steps.push({ ...steps.at(-1)!, time: now });
  const share = nodes > lines.length ? `, at ${lines.length} of ${count(nodes)} nodes` : "";
  return {
    key: `measured ${name}`,
    title: shortened(name, 48) + share,
    format: amount,
    stepped: true,
    wide: !counter,
    times: steps.map(({ time }) => time),
    lines: lines.map(({ node }, index) => {
      let held: number | null = null;
      const values = steps.map(({ line, value }) => held = line === index ? value : held);
      return { label: node, colour: COLOURS[index], values };
    }),
  };
}

/** What is particular to this run comes first. */
export function plotsOf(figures: RunFigures, now: number): Plot[] {
  const { samples, flowBytes, queueTimes, measured } = figures;
  const times = samples.map(({ time }) => time);
  const own = [
    {
      title: "Goodput of each flow",
      format: bitRate,
      lines: slopes(flowBytes, times, WINDOW, 8e6),
    },
    { title: "Frames queued", format: amount, lines: slopes(queueTimes, times, 1, 1) },
  ].filter(({ lines }) => lines.length > 0).map((plot) => ({ ...plot, key: plot.title, times }));
  return [
    ...measured.map((one) => measuredPlot(one, now)),
    ...own,
    ...standardPlots(samples, times),
  ];
}
