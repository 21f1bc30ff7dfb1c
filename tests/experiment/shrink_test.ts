import assert from "node:assert/strict";
import * as fc from "fast-check";
import { shrink } from "../../src/experiment/check/shrink.ts";

const FINDING = { name: "STALL", sentence: "", replay: [] };
const ORIGINAL = { setup: { settings: [], operands: ["NET"] }, finding: FINDING };

/** Stands for a network in which chance loses these frames, and a protocol that `fails` on some. */
function network(chance, fails, frames = 10) {
  return ({ settings }) => {
    const staged = settings.slice(1).map(({ value }) => Number(value.split(" ")[3]));
    const lost = settings.length === 0 ? chance : staged;
    const harms = lost.map((nth) => ({ action: "lose", sender: "A", nth }));
    return Promise.resolve({ finding: fails(lost) ? FINDING : undefined, harms, frames });
  };
}

Deno.test("shrinking leaves exactly the faults that a failure needs", async () => {
  const frames = fc.uniqueArray(fc.integer({ min: 1, max: 200 }), { minLength: 3, maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(frames, fc.nat(3), async (shuffled, count) => {
      const needed = shuffled.slice(0, count).sort((a, b) => a - b);
      const fails = (lost) => needed.every((nth) => lost.includes(nth));
      const { setup, minimal } = await shrink(
        ORIGINAL,
        network(shuffled.toSorted((a, b) => a - b), fails),
      );
      assert(minimal);
      assert.deepEqual(
        setup.settings.map(({ value }) => value),
        ["0s spare", ...needed.map((nth) => `0s lose A ${nth}`)],
      );
    }),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("it says what is left, and when it was cut short", async () => {
  const many = Array.from({ length: 12 }, (_, at) => 11 + at);
  const pair = (lost) => lost.includes(12) && lost.includes(22);
  const triggerOf = async (...model) => (await shrink(ORIGINAL, network(...model))).trigger;
  assert.equal(
    await triggerOf(many, pair),
    "it fails when just the 12th and 22nd frames from A are lost",
  );
  assert.equal(await triggerOf(many, () => true), "it fails with no loss or corruption at all");
  assert.match(await triggerOf(many, (lost) => lost.length > 9), /^it needs many faults: 10 /);
  assert.match(await triggerOf(many, pair, 1e6), /^shrinking was cut short/);
});
