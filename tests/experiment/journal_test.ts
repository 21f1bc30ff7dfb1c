import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { merge, SAVED_RUNS } from "../../src/experiment/compare/saved_runs.ts";
import { Journal } from "../../src/experiment/runs/journal.ts";
import { folderWith } from "../support.ts";

const sweep = {
  setup: { settings: [], operands: ["Zoë"] },
  protocols: [],
  axes: [],
  firstSeed: 0,
  seeds: 2,
};
const heading = { fingerprint: "f", sweep };

const RESAVINGS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16 and no mark": (text) => Buffer.from(text, "utf16le").swap16(),
};

for (const [name, resave] of Object.entries(RESAVINGS)) {
  Deno.test(`saved runs with ${name} resume and merge`, () => {
    using folder = folderWith();
    const path = join(folder.path, "runs.jsonl");
    Journal.open(SAVED_RUNS, heading, path).add(0, { figures: { goodput: 5 } });
    Deno.writeFileSync(path, resave(folder.read("runs.jsonl")));
    const resumed = Journal.open(SAVED_RUNS, heading, path);
    assert.deepEqual([...resumed.entries.keys()], [0]);
    resumed.add(1, { figures: { goodput: 7 } });
    const merged = merge([path]);
    assert.deepEqual(merged.sweep, sweep);
    assert.deepEqual([...merged.outcomes.values()].map(({ figures }) => figures.goodput), [5, 7]);
  });
}
