import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { libraryCopy } from "../../src/cli/project/library_copy.ts";
import { cacheFolder } from "../../src/support/cache.ts";
import { folderWith, ROOT } from "../support.ts";
import { POSIX } from "./clone.ts";
import { attempt, DELIVERED, expectEverything, succeed } from "./route.ts";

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
const names = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name);

Deno.test("the self-extracting file", POSIX, async (t) => {
  using place = folderWith({ "a file": "" });
  using home = folderWith();
  using work = folderWith();
  const file = join(place.path, "my tools", "cnet");
  await succeed(COMPILE, ["--offline", "--output", file]);
  const env = { HOME: home.path, PATH: work.path };
  const route = { command: [file], cwd: work.path, clearEnv: true, env };
  const programs = join(cacheFolder(Deno.build.os, (name) => env[name]), "programs");

  await t.step("two first starts at once leave one copy", async () => {
    const texts = await Promise.all([succeed(route, "--version"), succeed(route, "--version")]);
    for (const text of texts) assert.match(text, /^denet [\d.]+\n$/);
    assert.equal(names(programs).length, 1);
  });

  await expectEverything(route, t);

  await t.step("a damaged copy is replaced", async () => {
    Deno.removeSync(join(programs, names(programs)[0], "core-wasm", "core.wasm"));
    assert.match(await succeed(route, "-WTs -e 10s ts/TOPOLOGY"), DELIVERED);
    assert.equal(names(programs).length, 1);
  });

  const unwritable = { ...env, DENET_CACHE: join(place.path, "a file"), TMPDIR: place.path };
  await t.step("without a cache, it uses the temporary folder", async () => {
    assert.match(
      await succeed({ ...route, env: unwritable }, "-WTs -e 10s ts/TOPOLOGY"),
      DELIVERED,
    );
  });

  await t.step("a file that was cut short says so, and leaves nothing", async () => {
    using empty = folderWith();
    Deno.truncateSync(file, 1_000_000);
    const { code, text } = await attempt({
      ...route,
      env: { HOME: empty.path, TMPDIR: empty.path },
    });
    assert.match(text, /^denet: cannot unpack itself.*cut short/s);
    assert.equal(code, 1);
    const left = await succeed({ command: ["find", empty.path, "-type", "f"] });
    assert.equal(left, "");
  });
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
