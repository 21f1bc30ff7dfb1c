import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, folderWith, ROOT } from "../support.ts";
import first from "./0.1.0/examples.json" with { type: "json" };
import second from "./0.1.0-b294949/examples.json" with { type: "json" };

const FOLDER = join(ROOT, "tests/released/0.1.0");
const SECOND = join(ROOT, "tests/released/0.1.0-b294949");
const SHARDS = "shard-1-of-2.jsonl shard-2-of-2.jsonl";
const read = (name, folder = FOLDER) => Deno.readTextFileSync(join(folder, name));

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
  for (const folder of [FOLDER, SECOND]) {
    const output = await outputOf("-W -T --json -e 5m -S 3 STOPANDWAIT", folder);
    assertKeeps(JSON.parse(output), JSON.parse(read("object.json", folder)));
  }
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

function copyOf(folder) {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name);
  return folderWith(Object.fromEntries(names.map((name) => [name, Deno.readFileSync(join(folder, name))])));
}

Deno.test("the figures of each period keep their released columns", async () => {
  using folder = copyOf(SECOND);
  await outputOf("-W -T -q -e 1m -f 10s -S 3 --csv again.csv STOPANDWAIT", folder.path);
  assertKeepsColumns(folder.read("again.csv"), read("periods.csv", SECOND));
});

Deno.test("a released sweep resumes, with no run left to do", async () => {
  using folder = copyOf(SECOND);
  const sweep = "--protocol right.ts --seeds 2 -e 1m --vary probframeloss=2,4 --save sweep.jsonl";
  const output = await outputOf(`compare -q ${sweep} --csv STOPANDWAIT`, folder.path);
  assertKeepsColumns(output, read("sweep.csv", SECOND));
  assert.equal(folder.read("sweep.jsonl"), read("sweep.jsonl", SECOND));
});

Deno.test("released marks merge and resume, and a released rubric gives the same", async () => {
  using folder = copyOf(SECOND);
  const mark = async (words) => {
    const { code, stdout, stderr } = await denet(`mark ${words}`, { cwd: folder.path });
    assert.equal(code, 1, stderr);
    return stdout;
  };
  assertKeeps(JSON.parse(await mark("--merge --json marks.jsonl")), JSON.parse(read("marks.json", SECOND)));
  const again = await mark("--protocol right.ts --protocol wrong.ts --save marks.jsonl --csv rubric.ts");
  assertKeepsColumns(again, read("marks.csv", SECOND));
});

for (const [examples, placement] of [[first, ["--workers=per-scope"]], [second, []]]) {
  for (const [topology, released] of Object.entries(examples)) {
    const how = placement[0] ?? "the default placement";
    Deno.test(`${topology} gives its released statistics with ${how}`, async () => {
      const end = topology.endsWith("CHAT") ? "-e1m" : "-e20000e";
      const output = await outputOf(["-WTq", "--json", "-S7", end, ...placement, topology], ROOT);
      assertKeeps(JSON.parse(output.split("\n").at(-2)), released);
    });
  }
}
