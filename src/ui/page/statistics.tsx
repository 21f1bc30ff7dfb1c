import type { ComponentChildren, JSX } from "preact";
import type { EventName } from "../../core/names.ts";
import type { Statistics } from "../../core/statistics.ts";
import type { RunFigures } from "../figures/wire.ts";
import type { Scene } from "../wire.ts";
import { Charts } from "./charts.tsx";
import type { Origin } from "./figures/origin.ts";
import { percentage, plotsOf } from "./figures/plots.ts";
import { DetailTables } from "./figures/tables.tsx";
import { bitRate, count, duration, throughput } from "./format.ts";
import { Table } from "./widgets.tsx";

const FORMATS: Partial<Record<keyof Statistics, (value: number) => string>> = {
  time: duration,
  averageDeliveryTime: duration,
  messageBandwidth: bitRate,
  efficiency: percentage,
};

interface FiguresProps {
  scene: Scene;
  origin: Origin;
  total: Statistics;
  /** The latest period's share. */
  latest?: Statistics;
  figures: RunFigures;
  /** Shown above the tables. */
  children?: ComponentChildren;
}

export function Figures(
  { scene, origin, total, latest, figures, children }: FiguresProps,
): JSX.Element {
  const periods = latest ? [latest, total] : [total];
  const headings = [...latest ? [`Last ${duration(latest.time)}`] : [], "Total"];
  const show = (value: number, format = count): string => value === 0 ? "–" : format(value);
  const events = (Object.keys(total.eventCounts) as EventName[]).filter((event) =>
    total.eventCounts[event] > 0
  );
  const busiest = Math.max(...Object.values(total.eventCounts));
  const { flows, fairness } = figures.details;
  const tiles = [
    ["Delivered", count(total.messagesDelivered)],
    ["Goodput", throughput(total.bytesDelivered, total.time)],
    ["Delivery time", show(total.averageDeliveryTime, duration)],
    ["Efficiency", show(total.efficiency, percentage)],
    ...flows.length > 1 ? [["Fairness", fairness?.toFixed(3) ?? "–"]] : [],
  ];
  return (
    <div class="statistics">
      <dl class="tiles">
        {tiles.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Charts plots={plotsOf(figures, total.time)} origin={origin} />
      <DetailTables details={figures.details} />
      {children}
      <div class="columns">
        <Table
          rows={[
            ["Statistic", ...headings],
            ...scene.labels.map(([name, label]) => [
              label,
              ...periods.map((period) => show(period[name], FORMATS[name])),
            ]),
          ]}
        />
        <Table
          rows={[
            ["Event", "", ...headings],
            ...events.map((event) => [
              scene.eventNames[event],
              <span key="bar" class="bar">
                <i style={{ width: `${100 * total.eventCounts[event] / busiest}%` }} />
              </span>,
              ...periods.map(({ eventCounts }) => show(eventCounts[event])),
            ]),
          ]}
        />
      </div>
    </div>
  );
}
