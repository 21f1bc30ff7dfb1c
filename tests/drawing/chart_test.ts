import assert from "node:assert/strict";
import * as fc from "fast-check";
import { chartAsCsv } from "../../src/drawing/chart/csv.ts";
import { drawChart } from "../../src/drawing/chart/draw.ts";
import type { Reading, TimeChart } from "../../src/drawing/chart/model.ts";
import { settingScale, timeScale, valueScale } from "../../src/drawing/chart/scales.ts";
import { fileStem } from "../../src/drawing/files.ts";
import { seriesColour } from "../../src/drawing/palette.ts";
import { svgFile } from "../../src/drawing/svg.ts";

function timeChart(lines: Record<string, Reading[]>, more: Partial<TimeChart> = {}): TimeChart {
  const series = Object.entries(lines).map(([name, points], variant) => (
    { name, points, variant, colour: seriesColour(variant) }
  ));
  return { kind: "time", title: "T", quantity: {}, end: 4e6, series, ...more };
}

Deno.test("a run of any length gets round ticks in one unit", () => {
  const labelsOf = (end: number, length: number) =>
    timeScale(end, length).ticks.map(({ label }) => label);
  assert.deepEqual(labelsOf(150e6, 250), ["0", "50 s", "100 s", "150 s"]);
  assert.deepEqual(labelsOf(3600e6, 250), ["0", "20 min", "40 min", "60 min"]);
  const ends = fc.double({ min: 0.5, max: 15, noNaN: true }).map((power) =>
    Math.round(10 ** power)
  );
  fc.assert(
    fc.property(ends, fc.integer({ min: 200, max: 1500 }), (end, length) => {
      const [, ...ticks] = timeScale(end, length).ticks;
      assert.equal(new Set(ticks.map(({ label }) => label.split(" ")[1])).size, 1);
      assert.match(ticks[0].label, /^(0\.0*)?[125][0,]* /);
      assert(ticks[0].at * length > 50 && ticks.at(-1)!.at < 1.000001);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("values of any size lie inside their axis, whose labels all differ", () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { maxLength: 4 });
  fc.assert(
    fc.property(values, (values) => {
      const { at, ticks } = valueScale(values, {}, 5);
      for (const value of values) assert(at(value) >= 0 && at(value) < 1.000001, `${at(value)}`);
      assert(ticks.length < 9 && new Set(ticks.map(({ label }) => label)).size === ticks.length);
      const chart = timeChart({ a: values.map((value, index) => [index, value]) });
      assert.doesNotMatch(svgFile(drawChart(chart)), /NaN|Infinity|∞|undefined/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("settings are kept apart and in order, and the axis says how", () => {
  const cases: [number[], string | undefined][] = [
    [[0, 1 / 32, 1 / 16, 1 / 8, 1 / 4], undefined],
    [[0, 0.001, 0.01, 0.1, 1], "logarithmic"],
    [[1e6, 56e3, 1e9], "logarithmic"],
    [[1, 2, 1000, 1001], "not to scale"],
    [[-100, 0, 1, 2], "not to scale"],
  ];
  for (const [values, remark] of cases) {
    const scale = settingScale(values.map((value) => ({ value, label: `${value}` })), 500);
    assert.equal(scale.remark, remark, `${values}`);
    const places = values.toSorted((a, b) => a - b)
      .map((value) => 500 * scale.ticks[values.indexOf(value)].at);
    assert(places.every((x, at) => at === 0 || x - places[at - 1] >= 17), `${places}`);
  }
});

Deno.test("no two lines share a colour", () => {
  const colours = Array.from({ length: 100 }, (_, index) => seriesColour(index).light);
  assert.equal(new Set(colours).size, 100);
  for (const colour of colours) assert.match(colour, /^#[\da-f]{6}$/);
});

Deno.test("a line breaks where it has no value, and CSV has every reading", () => {
  const chart = timeChart({
    "=a": [[0, 1], [1e6, 2], [1e6, 3]],
    "b": [[0, 4], [5e5, 4], [1e6, NaN], [2e6, 5], [3e6, 6]],
  }, { failedAt: 4e6 });
  assert.match(svgFile(drawChart(chart)), /d="M[\d. ]+L[\d. ]+M[\d. ]+L[\d. ]+"/);
  assert.equal(
    chartAsCsv(chart),
    "seconds,'=a,b,failed\n0,1,4,\n0.5,,4,\n1,2,,\n1,3,,\n2,,5,\n3,,6,\n4,,,1\n",
  );
});

Deno.test("anyone's words stay text in a picture and in its file's name", () => {
  const words = `</text><a href="x">&\x00../é`;
  const file = svgFile(drawChart(timeChart({ [words]: [] }, { title: words, warning: words })));
  assert(!file.includes("<a ") && !file.includes("\x00") && file.includes("&#60;a href=&#34;x"));
  assert.deepEqual([words, "/.."].map(fileStem), ["text-a-href-x-é", "figure"]);
});
