import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Plot } from "./figures/plots.ts";
import { duration } from "./format.ts";
import { type Theme, useTheme } from "./theme.ts";
import { useSize } from "./widgets.tsx";

const DASHES = { solid: undefined, dashed: [6, 4], dotted: [2, 3] };

/** Dashes would hide the shape of a measurement. */
function styleOf({ stepped }: Plot, line: number): keyof typeof DASHES {
  return stepped ? "solid" : (["solid", "dashed", "dotted"] as const)[line % 3];
}

/** It takes in zero, and leaves a margin. */
function rangeOf(_: uPlot, least: number | null, most: number | null): [number, number] {
  const [low, high] = [Math.min(0, least ?? 0) * 1.1, Math.max(0, most ?? 0) * 1.1];
  return [low, low === high ? 1 : high];
}

function optionsOf(plot: Plot, theme: Theme, width: number): uPlot.Options {
  const { format, lines, stepped } = plot;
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
    padding: [8, 22 * theme.unit, 0, 0],
    cursor: { drag: { x: false }, y: false },
    scales: { x: { time: false, range: (_, __, end) => [0, end || 1000] }, y: { range: rangeOf } },
    axes: [
      { ...axis(duration), size: 24 * theme.unit, space: 55 * theme.unit, incrs: roundTimes },
      { ...axis(format), size: 62 * theme.unit, space: 26 * theme.unit },
    ],
    series: [
      { label: "Time", value: shown(duration) },
      ...lines.map(({ label, colour }, index) => ({
        label,
        stroke: theme[colour] as string,
        width: stepped ? 1.5 : 2,
        paths: stepped ? uPlot.paths.stepped!({ align: 1 }) : uPlot.paths.linear!(),
        dash: DASHES[styleOf(plot, index)],
        spanGaps: true,
        points: { show: false },
        value: shown(format),
      })),
    ],
    legend: { markers: { dash: (_, index) => styleOf(plot, index - 1) } },
  };
}

function Chart({ plot }: { plot: Plot }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot | undefined>(undefined);
  const { width } = useSize(holder);
  const theme = useTheme();
  const { title, times, lines, wide } = plot;
  const data: uPlot.AlignedData = [times, ...lines.map(({ values }) => values)];
  useEffect(() => {
    if (width === 0) return;
    const made = chart.current = new uPlot(optionsOf(plot, theme, width), data, holder.current!);
    return () => made.destroy();
  }, [width, theme, lines.map(({ label }) => label).join()]);
  useEffect(() => chart.current?.setData(data), [times.length, times.at(-1)]);
  return (
    <figure class={wide ? "chart wide" : "chart"}>
      <figcaption>{title}</figcaption>
      <div ref={holder} />
    </figure>
  );
}

export function Charts({ plots }: { plots: Plot[] }): JSX.Element {
  return <div class="charts">{plots.map((plot) => <Chart key={plot.key} plot={plot} />)}</div>;
}
