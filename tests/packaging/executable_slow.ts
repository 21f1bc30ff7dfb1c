import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { libraryCopy } from "../../src/cli/project/library_copy.ts";
import { folderWith, ROOT } from "../support.ts";
import { POSIX } from "./clone.ts";
import { attempt, expectTypeScript, succeed } from "./route.ts";

const COMPILE = { command: [Deno.execPath(), "task", "--quiet", "compile"], cwd: ROOT };
const ASSETS = [
  "core-wasm/core.wasm",
  "licences/deno.txt",
  "licences/llvm.txt",
  "licences/npm.txt",
  "src/protocol/c/worker.ts",
  "src/protocol/typescript/worker.ts",
  "src/protocol/c/runtime.wasm",
  "src/protocol/c/include/cnet.h",
  "src/protocol/typescript/starter/protocol.ts",
  "src/ui/page/main.tsx",
  "src/ui/page/styles/base.css",
  "topologies/stopandwait/stopandwait.ts",
];
/** Bytes as a string, which is far quicker to search. */
const contentOf = (file) => readFileSync(file, "latin1");

Deno.test("--offline builds an executable around the running Deno", POSIX, async () => {
  using folder = folderWith();
  const file = join(folder.path, "my tools", "cnet");
  await succeed(COMPILE, ["--offline", "--output", file]);
  const env = { HOME: folder.path, PATH: folder.path };
  await expectTypeScript({ command: [file], cwd: folder.path, clearEnv: true, env });
});

// Deno stands in for its smaller runtime, which needs a download. The result does not run.
Deno.test("deno compile embeds what a run reads", async () => {
  using folder = folderWith();
  const file = join(folder.path, "denet.exe");
  const listing = await succeed({ ...COMPILE, env: { DENORT_BIN: Deno.execPath() } }, ["-o", file]);
  for (
    const name of [
      "@yowasp/clang",
      "── parser/",
      "@zip.js/zip.js",
      "modern-tar",
      "sucrase",
      "pyodide",
      "ses/",
      "preact",
      "core.wasm",
      "topologies",
    ]
  ) {
    assert.ok(listing.includes(name), name);
  }
  assert.doesNotMatch(listing, /assemblyscript|binaryen|playwright|fast-check/);

  const embedded = contentOf(file);
  const copiedByNew = libraryCopy().files.keys();
  for (const path of [...ASSETS, ...copiedByNew]) {
    assert.ok(embedded.includes(contentOf(join(ROOT, path))), `${path}, as it was written`);
  }
  assert.ok(embedded.includes('"features":["worker-options"'), "workers' permissions");
});

Deno.test("--offline refuses another platform", async () => {
  const { code, text } = await attempt(COMPILE, "--offline --target riscv64-unknown-none");
  assert.match(text, /--offline can only build for this platform/);
  assert.equal(code, 1);
});
