import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Sample } from "../wire.ts";
import { bitRate, duration } from "./format.ts";
import { type Theme, useTheme } from "./theme.ts";
import { useSize } from "./widgets.tsx";

/** Rates are averaged over this many samples. */
const WINDOW = 8;
const DASHES = [undefined, [6, 4], [2, 3]];

interface Plot {
  title: string;
  /** Whether it says anything about a protocol that carries no messages. */
  always?: boolean;
  format(value: number): string;
  /** Each line's value comes from the change over a window, and the totals at its end. */
  lines: [label: string, colour: keyof Theme, value: (change: Sample, total: Sample) => number][];
}

const compact =
  new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
const PLOTS: Plot[] = [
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
    lines: [["Delivered", "good", (_, t) => t.messagesDelivered], [
      "Generated",
      "muted",
      (_, t) => t.messagesGenerated,
    ]],
  },
];

function dataOf({ lines }: Plot, samples: Sample[]): uPlot.AlignedData {
  const changes = samples.map((sample, index) => {
    const change = { ...sample };
    const earlier = samples[Math.max(0, index - WINDOW)];
    for (const field of Object.keys(change) as (keyof Sample)[]) change[field] -= earlier[field];
    return change;
  });
  const series = lines.map(([, , valueOf]) =>
    samples.map((sample, index) => valueOf(changes[index], sample)).map((value) =>
      Number.isFinite(value) ? value : null
    )
  );
  return [samples.map(({ time }) => time), ...series];
}

function optionsOf({ format, lines }: Plot, theme: Theme, width: number): uPlot.Options {
  const axis = (format: Plot["format"]): uPlot.Axis => ({
    stroke: theme.muted,
    font: `${Math.round(11 * theme.unit)}px ${theme.font}`,
    grid: { stroke: theme.line, width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((value) => format(value)),
  });
  const shown = (format: Plot["format"]): uPlot.Series["value"] => (_, value) =>
    value === null ? "" : format(value);
  const roundTimes = [
    1e2,
    1e3,
    1e4,
    1e5,
    1e6,
    1e7,
    6e7,
    6e8,
    ...[1, 10, 1e2, 1e3, 1e4, 1e5].map((hours) => hours * 36e8),
  ]
    .flatMap((time) =>
      time === 1e7 || time === 6e8 ? [time, 2 * time, 3 * time] : [time, 2 * time, 5 * time]
    );
  return {
    width,
    height: Math.round(Math.min(190, Math.max(125, width / theme.unit * 0.42)) * theme.unit),
    padding: [8, 14, 0, 0],
    cursor: { drag: { x: false }, y: false },
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, most ? most * 1.1 : 1] } },
    axes: [
      { ...axis(duration), size: 24 * theme.unit, space: 55 * theme.unit, incrs: roundTimes },
      { ...axis(format), size: 62 * theme.unit, space: 26 * theme.unit },
    ],
    series: [
      { label: "Time", value: shown(duration) },
      ...lines.map(([label, colour], index) => ({
        label,
        stroke: theme[colour] as string,
        width: 2,
        dash: DASHES[index],
        spanGaps: true,
        points: { show: false },
        value: shown(format),
      })),
    ],
    legend: { markers: { dash: (_, index) => ["solid", "dashed", "dotted"][index - 1] } },
  };
}

function Chart({ plot, samples }: { plot: Plot; samples: Sample[] }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot | undefined>(undefined);
  const { width } = useSize(holder);
  const theme = useTheme();
  useEffect(() => {
    if (width === 0) return;
    const made = chart.current = new uPlot(
      optionsOf(plot, theme, width),
      dataOf(plot, samples),
      holder.current!,
    );
    return () => made.destroy();
  }, [width, theme]);
  useEffect(() => chart.current?.setData(dataOf(plot, samples)), [samples.at(-1)?.time]);
  return (
    <figure class="chart">
      <figcaption>{plot.title}</figcaption>
      <div ref={holder} />
    </figure>
  );
}

export function Charts({ samples }: { samples: Sample[] }): JSX.Element {
  const { framesTransmitted, messagesGenerated, messagesDelivered } = samples.at(-1)!;
  const onlyFrames = framesTransmitted > 0 && messagesGenerated + messagesDelivered === 0;
  const plots = PLOTS.filter(({ always }) => always || !onlyFrames);
  return (
    <div class="charts">
      {plots.map((plot) => <Chart key={plot.title} plot={plot} samples={samples} />)}
    </div>
  );
}
