/**
 * The lines of each chart.
 *
 * @module
 */
import type { Reading, Series, TimeChart } from "../../../drawing/chart/model.ts";
import { TIMES } from "../../../drawing/chart/scales.ts";
import { COLOURS, seriesColour, type Tone } from "../../../drawing/palette.ts";
import type { Measured, RunFigures, Sample, Totals } from "../../figures/wire.ts";
import { bitRate, count, duration, shortened } from "../format.ts";

/** Rates are averaged over this many samples. */
const WINDOW = 8;

export interface Plot extends TimeChart {
  /** Tells it from the others, whatever a protocol calls its measurements. */
  key: string;
  /** For the value under the pointer. */
  format(value: number): string;
  /** It gets a row to itself. */
  wide?: boolean;
}

type Measure = Pick<Plot, "quantity" | "format">;
type Line = Omit<Series<Reading>, "variant">;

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

const BIT_RATE: Measure = {
  quantity: { units: [[1, "bps"], [1e3, "Kbps"], [1e6, "Mbps"], [1e9, "Gbps"]] },
  format: bitRate,
};
const DURATION: Measure = { quantity: { units: TIMES }, format: duration };
const AMOUNT: Measure = { quantity: {}, format: amount };
const TALLY: Measure = { quantity: { whole: true }, format: count };

/** Nodes measure at times of their own. Dashes would hide the shape of what they measure. */
function measuredPlot({ name, counter, lines, nodes }: Measured, end: number): Plot {
  const share = nodes > lines.length ? `, at ${lines.length} of ${count(nodes)} nodes` : "";
  return {
    ...{ kind: "time", key: `measured ${name}`, title: shortened(name, 48) + share, end },
    ...{ ...AMOUNT, stepped: true, wide: !counter },
    series: lines.map(({ node, points }, index) => ({
      name: node,
      colour: seriesColour(index),
      variant: 0,
      points,
    })),
  };
}

/** What is particular to this run comes first. */
export function plotsOf(figures: RunFigures, end: number): Plot[] {
  const { samples, flowBytes, queueTimes, drops, allDrops = [], measured } = figures;
  const times = samples.map(({ time }) => time);
  const totalsOf = (field: keyof Sample): number[] => samples.map((sample) => sample[field]);
  /** How much `totals` grew for each unit that `base` did, over the last `window` samples. */
  const ratios = (totals: number[], scale: number, window = WINDOW, base = times): number[] =>
    totals.map((total, index) => {
      const earlier = Math.max(0, index - window);
      return scale * (total - totals[earlier]) / (base[index] - base[earlier]);
    });
  const pointsOf = (values: number[]): Reading[] => values.map((value, at) => [times[at], value]);
  const line = (name: string, tone: Tone, values: number[]): Line => ({
    name,
    colour: COLOURS[tone],
    points: pointsOf(values),
  });
  const each = (all: Totals[], valuesOf: (totals: number[]) => number[]): Line[] =>
    all.map(({ name, totals }, index) => ({
      name: arrowed(name),
      colour: seriesColour(index),
      points: pointsOf(valuesOf(totals)),
    }));
  const perSecond = (name: string, tone: Tone, totals: number[]): Line =>
    line(name, tone, ratios(totals, 1e6));
  const ifAny = (name: string, tone: Tone, totals: number[]): Line[] =>
    totals.at(-1) ? [perSecond(name, tone, totals)] : [];

  const { framesTransmitted, messagesGenerated, messagesDelivered } = samples.at(-1)!;
  const onlyFrames = framesTransmitted > 0 && messagesGenerated + messagesDelivered === 0;
  const ofMessages = (...lines: Line[]): Line[] => onlyFrames ? [] : lines;
  const delivered = totalsOf("messagesDelivered");
  const goodput = ratios(totalsOf("bytesDelivered"), 8e6);
  const delays = ratios(totalsOf("totalDeliveryTime"), 1, WINDOW, delivered);
  const sampled: [string, Measure, Line[]][] = [
    ["Goodput of each flow", BIT_RATE, each(flowBytes, (totals) => ratios(totals, 8e6))],
    ["Frames queued", AMOUNT, each(queueTimes, (totals) => ratios(totals, 1, 1))],
    ["Queue drops so far", TALLY, each(drops, (totals) => totals)],
    ["Goodput", BIT_RATE, ofMessages(line("Delivered", "accent", goodput))],
    ["Delivery time", DURATION, ofMessages(line("Mean", "violet", delays))],
    ["Frames per second", AMOUNT, [
      perSecond("Sent", "accent", totalsOf("framesTransmitted")),
      perSecond("Lost", "bad", totalsOf("framesLost")),
      perSecond("Corrupted", "warn", totalsOf("framesCorrupted")),
      ...ifAny("Queue full", "violet", allDrops),
      ...ifAny("Collisions", "good", totalsOf("frameCollisions")),
    ]],
    [
      "Messages so far",
      TALLY,
      ofMessages(
        line("Delivered", "good", delivered),
        line("Generated", "muted", totalsOf("messagesGenerated")),
      ),
    ],
  ];
  return [
    ...measured.map((one) => measuredPlot(one, end)),
    ...sampled.filter(([, , lines]) => lines.length > 0).map(([title, measure, lines]): Plot => ({
      ...{ kind: "time", key: title, title, end, ...measure },
      series: lines.map((one, variant) => ({ ...one, variant })),
    })),
  ];
}
