import assert from "node:assert/strict";
import { join } from "node:path";
import { parseArguments } from "../../src/cli/settings/arguments.ts";
import { axesOf } from "../../src/cli/settings/axes.ts";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { criticalValue, estimate } from "../../src/experiment/compare/estimate.ts";
import { merge } from "../../src/experiment/compare/saved_runs.ts";
import { spell } from "../../src/experiment/runs/setup.ts";
import { splitWords } from "../../src/support/words.ts";
import { folderWith } from "../support.ts";

Deno.test("intervals use Student's t", () => {
  const table = [[1, 12.706], [2, 4.303], [3, 3.182], [4, 2.776], [19, 2.093], [1000, 1.962]];
  for (const [freedom, t] of table) assert.equal(criticalValue(freedom).toFixed(3), t.toFixed(3));
  assert.equal(estimate([1, 2, 3, 4, 5])!.ci95!.toFixed(3), "1.963");
  assert.deepEqual(estimate([0.1, 0.1, 0.1]), { mean: 0.1, ci95: 0 });
  assert.deepEqual([estimate([4]), estimate([])], [{ mean: 4 }, undefined]);
});

Deno.test("a replay's words parse back to the same run", () => {
  for (const line of ["-E -D A=1 -e 5m -- NET -x 1", "--set bandwidth=1Mbps -S 3 -r 5 a -b"]) {
    const given = parseArguments(line.split(" "), ALL_OPTIONS);
    const spelt = spell({ settings: given.uses, operands: given.operands });
    assert.deepEqual(parseArguments(splitWords(spelt), ALL_OPTIONS), given);
  }
});

Deno.test("--vary tells attributes from macros, and a misspelling from both", () => {
  const axes = (...texts: string[]) =>
    axesOf(parseArguments(texts.map((text) => `--vary=${text}`), [{ name: "vary", value: "V" }]));
  assert.deepEqual(axes("mtu=1KB, 2KB", "MTU=3..1,8", "-Dsize=x"), [
    { name: "mtu", kind: "attribute", values: ["1KB", "2KB"] },
    { name: "MTU", kind: "macro", values: ["3", "2", "1", "8"] },
    { name: "size", kind: "macro", values: ["x"] },
  ]);
  assert.throws(() => axes("probframelos=2"), /did you mean "probframeloss"/);
  assert.throws(() => axes("bandwidth=fast"), /--vary bandwidth=fast: /);
  assert.throws(() => axes("A=1,,2"), /needs NAME=A,B,C/);
  assert.throws(() => axes("A=1", "A=2"), /varied twice/);
});

Deno.test("only whole files of one sweep and format are merged", () => {
  const sweep = {
    setup: { settings: [], operands: ["N"] },
    protocols: [],
    axes: [],
    firstSeed: 0,
    seeds: 1,
  };
  const file = (changes: object, run = '{"run":0,"figures":{"goodput":1}}') =>
    `${
      JSON.stringify({ kind: "denet runs", format: 1, fingerprint: "f", sweep, ...changes })
    }\n${run}\n`;
  using folder = folderWith({
    good: file({}),
    other: file({ fingerprint: "g" }),
    newer: file({ format: 2 }),
    planless: file({ sweep: { seeds: 1 } }),
    damaged: file({}, '{"run":0,"figures":{"goodput":"x"}}'),
    csv: "protocol,runs\n",
  });
  const merging = (...names: string[]) => () => merge(names.map((name) => join(folder.path, name)));
  assert.deepEqual(merging("good")().outcomes.get(0), { figures: { goodput: 1 } });
  assert.throws(merging("good", "other"), /come from different options/);
  assert.throws(merging("newer"), /has format 2/);
  assert.throws(merging("planless"), /is not a file of runs/);
  assert.throws(merging("csv"), /is not a file of runs/);
  assert.throws(merging("damaged"), /1 of the 1 runs are missing/);
});
