import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { chartAsCsv } from "../../drawing/chart/csv.ts";
import { drawChart } from "../../drawing/chart/draw.ts";
import type { Area, Size } from "../../drawing/chart/parts.ts";
import type { Shape } from "../../drawing/svg.ts";
import type { Origin } from "./figures/origin.ts";
import { elementOf, OnPaper, SaveMenu } from "./figures/picture.tsx";
import type { Plot } from "./figures/plots.ts";
import { seconds } from "./format.ts";
import { useTheme } from "./theme.ts";
import { goingBy, useSize } from "./widgets.tsx";

const PRINTED: Record<"wide" | "narrow", Size> = {
  wide: { width: 760, plotHeight: 170 },
  narrow: { width: 372, plotHeight: 120 },
};

/** A measurement has a value at any time, and other lines only when they were sampled. */
function timeNear({ series, stepped }: Plot, time: number): number {
  if (stepped) return Math.round(time);
  const distance = (other: number): number => Math.abs(other - time);
  return series[0].points.reduce((best, [at]) => distance(at) < distance(best) ? at : best, 0);
}

/** The time and the values under the pointer. It lies over the `area`, which is drawn at `unit`. */
function Readout({ plot, area, unit }: { plot: Plot; area: Area; unit: number }): JSX.Element {
  const [share, setShare] = useState<number>();
  const follow = (
    { clientX, currentTarget }: { clientX: number; currentTarget: Element },
  ): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    setShare(Math.max(0, Math.min(1, (clientX - left) / width)));
  };
  const time = share === undefined ? undefined : timeNear(plot, share * plot.end);
  const style = {
    left: `${area.left * unit}px`,
    top: `${area.top * unit}px`,
    width: `${(area.right - area.left) * unit}px`,
    height: `${(area.bottom - area.top) * unit}px`,
  };
  return (
    <div
      class="readout"
      style={style}
      onPointerMove={follow}
      onPointerLeave={() => setShare(undefined)}
    >
      {time !== undefined && (
        <>
          <i style={{ left: `${100 * time / (plot.end || 1)}%` }} />
          <div role="status" class={share! < 0.5 ? "right" : "left"}>
            <b>{seconds(time)} s</b>
            {plot.series.map(({ name, colour, points, hidden }, index) => {
              const value = points.findLast(([at]) => at <= time)?.[1] ?? NaN;
              return !hidden && (
                <p key={index}>
                  <span style={{ color: colour.themed }}>{name}</span>{" "}
                  {Number.isFinite(value) ? plot.format(value) : "–"}
                </p>
              );
            })}
          </div>
        </>
      )}
    </div>
  );
}

function Chart({ plot, origin }: { plot: Plot; origin: Origin }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const { unit } = useTheme();
  const width = Math.floor(useSize(holder).width / unit);
  const [hidden, setHidden] = useState<string[]>([]);
  const series = plot.series.map((one) => ({ ...one, hidden: hidden.includes(one.name) }));
  const shown = { ...plot, series, failedAt: origin.failedAt };
  const alone = (): Plot => ({ ...shown, ...origin, series: series.filter((one) => !one.hidden) });
  const drawing = width > 0 &&
    drawChart(shown, { width, plotHeight: Math.min(150, Math.max(95, width * 0.32)) });
  const propsOf = (shape: Shape): object | undefined => {
    if (shape === drawing) return { width: drawing.width * unit, height: drawing.height * unit };
    const one = series[shape.attributes["data-series"] as number];
    if (!one) return undefined;
    const others = hidden.filter((name) => name !== one.name);
    const toggle = (): void => setHidden(one.hidden ? others : [...others, one.name]);
    return { ...goingBy(toggle), "aria-pressed": !one.hidden };
  };
  return (
    <figure class={plot.wide ? "chart wide" : "chart"}>
      <OnPaper draw={() => [drawChart(shown, PRINTED[plot.wide ? "wide" : "narrow"])]} />
      <div class="on-screen" ref={holder}>
        {drawing && elementOf(drawing, propsOf)}
        {drawing && <Readout plot={shown} area={drawing.area} unit={unit} />}
      </div>
      <SaveMenu
        title={plot.title}
        run={origin.run}
        draw={() => drawChart(alone())}
        csv={() => chartAsCsv(alone())}
      />
    </figure>
  );
}

export function Charts({ plots, origin }: { plots: Plot[]; origin: Origin }): JSX.Element {
  return (
    <div class="charts">
      {plots.map((plot) => <Chart key={plot.key} plot={plot} origin={origin} />)}
    </div>
  );
}
