import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { Word } from "../../core-wasm/assembly/abi.ts";
import { Machine } from "../../src/engine/workers/machine.ts";
import { Watchdog } from "../../src/engine/workers/watchdog.ts";
import { elements, treeOf } from "../../src/protocol/inspection.ts";
import { flattened } from "../inspecting.ts";
import { simulate, TWO_HOSTS } from "../simulate.ts";
import { folderWith } from "../support.ts";

Deno.test("a look at something endless is bounded, and any part of it can be opened", () => {
  const endless = () => ({ type: "T", parts: elements(1e9, endless) });
  const roots = ["a", "a", "ab"].map((name) => ({ name, step: name, value: endless() }));
  const all = flattened(treeOf(roots, {}));
  assert.deepEqual(treeOf(roots, {}).map(({ path }) => path), ["a", "a#2", "ab"]);
  assert.deepEqual([all.size, all.get("ab").more], [3 * (1 + 16 + 256), 1e9 - 16]);
  const opened = flattened(treeOf(roots, { open: { "ab[1][2][3]": 40 } }));
  assert.ok(opened.has("ab[1][2][3][39]") && !opened.has("a[1][2][3]"));
  assert.equal(flattened(treeOf(roots, { open: { a: Infinity } })).size, 10_000);
  assert.equal(treeOf(roots, { only: "a#2[500][7]" })[0].path, "a#2[500][7]");
});

Deno.test("the supervisor hears of a file once, before it is changed", async () => {
  using folder = folderWith();
  const heard = [];
  await simulate(TWO_HOSTS, (node, [path]) => {
    if (node.number === 0) { for (const text of "ab") Deno.writeTextFileSync(path, text); }
  }, {
    args: [join(folder.path, "log")],
    allow: ["write"],
    onFileChange: (path) => heard.push([basename(path), existsSync(path)]),
  });
  assert.deepEqual([heard, folder.read("log")], [[["log", false]], "b"]);
});

Deno.test("under a debugger, only Ctrl-C gives up on a handler", async () => {
  const { core } = new Machine();
  core.words[Word.InHandler] = 1;
  const cases = [
    [{}, false],
    [{ debugging: true }, false],
    [{ debugging: true }, true],
    [{ debugging: true, hasView: true }, true],
  ];
  const faults = cases.map(() => undefined);
  const watchdogs = cases.map(([options, impatient], index) => {
    const limits = { handlerTimeout: 100, ...options };
    const watchdog = new Watchdog(core, limits, ({ kind }) => faults[index] = kind);
    watchdog.impatient = impatient;
    watchdog.start();
    return watchdog;
  });
  while (!faults[0]) await new Promise((resolve) => setTimeout(resolve, 250));
  await new Promise((resolve) => setTimeout(resolve, 250));
  for (const watchdog of watchdogs) watchdog.stop();
  assert.deepEqual(faults, ["hang", undefined, "hang", undefined]);
});
