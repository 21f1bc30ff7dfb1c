/**
 * Any chart as a picture, with its title and legend.
 *
 * @module
 */
import { heading, legend, stacked } from "../captions.ts";
import { type Picture, picture } from "../svg.ts";
import { plotBars } from "./bar_plot.ts";
import type { Chart } from "./model.ts";
import type { Area, Size } from "./parts.ts";
import { plotSweep } from "./sweep_plot.ts";
import { plotTimes } from "./time_plot.ts";

/** It fills the width of a page of A4 at about its own size. */
export const FILE_SIZE: Size = { width: 640, plotHeight: 250 };

export function drawChart(chart: Chart, size: Size = FILE_SIZE): Picture & { area: Area } {
  const plot = chart.kind === "time"
    ? plotTimes(chart, size)
    : chart.kind === "sweep"
    ? plotSweep(chart, size)
    : plotBars(chart, size);
  const above = heading(chart, size.width);
  const { shapes, height } = stacked(above, plot, legend(plot.keys, size.width));
  const [top, bottom] = [plot.area.top + above.height, plot.area.bottom + above.height];
  return {
    ...picture(chart.title, size.width, height, shapes),
    area: { ...plot.area, top, bottom },
  };
}
