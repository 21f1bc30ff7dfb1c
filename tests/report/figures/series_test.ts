import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Series } from "../../../src/report/figures/series.ts";

Deno.test("a series is bounded and in order, and keeps its ends and extremes", () => {
  const steps = fc.array(fc.tuple(fc.nat(3), fc.integer()), { minLength: 1, size: "large" });
  const check = fc.property(steps, fc.integer({ min: 16, max: 40 }), (steps, capacity) => {
    const series = new Series(capacity);
    let time = 0;
    const all = steps.map(([gap, value]) => [time += gap ** 9, value]);
    for (const [time, value] of all) {
      series.add(time, value);
      assert(series.points.length <= capacity);
    }
    const { points } = series;
    if (all.length <= capacity) assert.deepEqual(points, all);
    assert.deepEqual([points[0], points.at(-1)], [all[0], all.at(-1)]);
    assert.deepEqual(points.toSorted(([a], [b]) => a - b), points);
    for (const extreme of [Math.min, Math.max]) {
      assert.equal(extreme(...points.map(([, v]) => v)), extreme(...all.map(([, v]) => v)));
    }
  });
  fc.assert(check, { seed: 1 });
});

Deno.test("a sawtooth of 300,000 points keeps every peak and trough", () => {
  const series = new Series(1600);
  for (let time = 0; time < 300_000; time++) series.add(time * 7, time % 3000);
  const count = (value) => series.points.filter(([, other]) => other === value).length;
  assert.deepEqual([count(2999), count(0)], [100, 100]);
});
