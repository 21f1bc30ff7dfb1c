import assert from "node:assert/strict";
import { parsePeriod, periodAdvice } from "../../src/support/period.ts";
import { parseAttributeValue } from "../../src/topology/mod.ts";

Deno.test("options and topologies read each unit alike", () => {
  const scales = {
    "u us usec usecs µs μsec micros microseconds": 1,
    "ms MS msec msecs millis millisec milliseconds": 1e3,
    "s sec secs second Seconds": 1e6,
    "m min mins minute minutes": 60e6,
    "h hr hrs hour hours": 3600e6,
  };
  for (const [units, scale] of Object.entries(scales)) {
    for (const text of units.split(" ").flatMap((unit) => [`500${unit}`, `500 ${unit}`])) {
      assert.deepEqual(parsePeriod(text), { time: 500 * scale }, text);
      assert.equal(parseAttributeValue("messagerate", text), 500 * scale, text);
    }
  }
});

Deno.test("a word that only starts like a unit is refused", () => {
  for (const unit of "months meters mi mil Mbps steps hz units epochs ns days".split(" ")) {
    assert.equal(parsePeriod(`5${unit}`), undefined, unit);
    assert.match(periodAdvice(`5${unit}`), new RegExp(`^unknown unit "${unit}"`));
    assert.throws(() => parseAttributeValue("messagerate", `5${unit}`), /unknown unit/);
  }
  assert.match(periodAdvice("5miliseconds"), /did you mean "milliseconds"/);
});
