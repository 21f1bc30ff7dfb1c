/**
 * One figure of a comparison as a chart.
 *
 * @module
 */
import { type Chart, failuresIn, type Result, type SweepChart } from "../../drawing/chart/model.ts";
import { seriesColour } from "../../drawing/palette.ts";
import { chanceOf, isAttribute, parseAttributeValue } from "../../topology/mod.ts";
import { topologyName } from "../runs/setup.ts";
import { captionOf, type Column, shortName } from "./comparison.ts";
import type { Axis, Comparison, Row } from "./sweep.ts";

const FATES = new Map<string | undefined, string>([
  ["loss", "lost"],
  ["corrupt", "corrupted"],
  ["duplicate", "duplicated"],
  ["reorder", "reordered"],
]);

function numberOf({ kind, name }: Axis, text: string): number {
  if (kind === "macro" || !isAttribute(name)) return Number(text);
  const value = parseAttributeValue(name, text);
  return typeof value === "number" ? value : NaN;
}

/** A chance that is written as n means one in 2^n. */
function settingsOf(axis: Axis): Pick<SweepChart, "settings" | "varied"> {
  const settings = axis.values.map((label) => ({ label, value: numberOf(axis, label) }));
  const fate = FATES.get(/probframe(\w+)$/.exec(axis.name.toLowerCase())?.[1]);
  if (axis.kind === "macro" || !fate || settings.some(({ value }) => Number.isNaN(value))) {
    return { settings, varied: axis.name };
  }
  return {
    varied: `Chance that a frame is ${fate} (${axis.name})`,
    settings: settings.map(({ label, value }) => ({
      label: value >= 1 ? `1/${2 ** value}` : label,
      value: chanceOf(value),
    })),
  };
}

/**
 * The first axis runs along the bottom, and each combination of the rest is a line. Colour follows
 * the protocol, unless there is only one.
 */
export function chartOf({ sweep, rows }: Comparison, column: Column): Chart {
  const { metric, title, unit, scale } = column;
  const resultOf = ({ estimates: { [metric]: estimate }, runs, failed }: Row): Result => ({
    value: estimate && estimate.mean / scale,
    margin: estimate?.ci95 === undefined ? undefined : estimate.ci95 / scale,
    runs: { finished: runs, failed },
  });
  const failures = failuresIn(rows.map(resultOf));
  const common = {
    title,
    subtitle: `${topologyName(sweep.setup)}. ${captionOf(sweep)}`,
    warning: failures && `${failures}. The figures are from the others alone.`,
    quantity: { title: unit ? `${title} (${unit.replace("us", "µs")})` : title },
  };
  const [axis, ...others] = sweep.axes;
  if (!axis) {
    const bars = rows.map((row, index) => ({
      name: shortName(sweep, row.protocol),
      colour: seriesColour(index),
      ...resultOf(row),
    }));
    return { ...common, kind: "bars", bars };
  }
  // Rows come protocol by protocol, with the last axis changing fastest.
  const variants = others.reduce((count, { values }) => count * values.length, 1);
  const protocolOf = (row: number): number => Math.floor(row / variants / axis.values.length);
  const lines = Map.groupBy(rows, (_, row) => protocolOf(row) * variants + row % variants);
  const series = [...lines].map(([line, members]) => {
    const [{ protocol, values }] = members;
    const settings = others.map(({ name }, at) => `${name}=${values[at + 1]}`);
    return {
      name: [shortName(sweep, protocol), ...settings].join(", "),
      colour: seriesColour(sweep.protocols.length > 1 ? Math.floor(line / variants) : line),
      variant: variants > 1 ? line % variants : line,
      points: members.map(resultOf),
    };
  });
  return { ...common, kind: "sweep", ...settingsOf(axis), series };
}
