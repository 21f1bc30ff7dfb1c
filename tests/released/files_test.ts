import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, ROOT } from "../support.ts";
import examples from "./0.1.0/examples.json" with { type: "json" };

const FOLDER = join(ROOT, "tests/released/0.1.0");
const SHARDS = "shard-1-of-2.jsonl shard-2-of-2.jsonl";
const read = (name) => Deno.readTextFileSync(join(FOLDER, name));

async function outputOf(words, cwd = FOLDER) {
  const { code, stdout, stderr } = await denet(words, { cwd });
  assert.equal(code, 0, stderr);
  return stdout;
}

/** Fields may be added, but none may go or change. */
function assertKeeps(actual, released, path = "") {
  if (typeof released !== "object" || !released) return assert.equal(actual, released, path);
  if (Array.isArray(released)) assert.equal(actual?.length, released.length, path);
  for (const key in released) assertKeeps(actual?.[key], released[key], `${path}.${key}`);
}

/** Columns may be added after the released ones. */
function assertKeepsColumns(actual, released) {
  const rows = released.split("\n").map((row) => row && `${RegExp.escape(row)}(,.*)?`);
  assert.match(actual, new RegExp(`^${rows.join("\n")}$`));
}

Deno.test("a released object links and gives the same run", async () => {
  const output = await outputOf("-W -T --json -e 5m -S 3 STOPANDWAIT");
  assertKeeps(JSON.parse(output), JSON.parse(read("object.json")));
});

Deno.test("a released script gives the same run", async () => {
  const output = await outputOf("-W -T --json -e 1m -S 3 --script controls.script STOPANDWAIT");
  assertKeeps(JSON.parse(output), JSON.parse(read("script.json")));
});

Deno.test("released shards merge into the same report", async () => {
  assertKeepsColumns(await outputOf(`compare --merge --csv ${SHARDS}`), read("merged.csv"));
  const json = await outputOf(`compare --merge --json ${SHARDS}`);
  const released = JSON.parse(read("merged.json"));
  // Commands are quoted for the system's own shells.
  if (Deno.build.os === "windows") delete released.command;
  assertKeeps(JSON.parse(json), released);
});

Deno.test("check keeps its released columns", async () => {
  assertKeepsColumns(await outputOf("check --csv --seeds 2 -e 10s STOPANDWAIT"), read("check.csv"));
});

for (const [topology, released] of Object.entries(examples)) {
  Deno.test(`${topology} gives its released statistics`, async () => {
    const end = topology.endsWith("CHAT") ? "1m" : "20000e";
    const output = await outputOf(`-WTq --json -S7 -e${end} --workers=per-scope ${topology}`, ROOT);
    assertKeeps(JSON.parse(output.split("\n").at(-2)), released);
  });
}
