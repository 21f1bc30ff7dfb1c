import assert from "node:assert/strict";
import { join } from "node:path";
import { filesUnder } from "../../src/packaging/program.js";
import { folderWith } from "../support.ts";
import { freshClone, OTHER_PROJECT, POSIX } from "./clone.ts";
import {
  attempt,
  DELIVERED,
  expectC,
  expectEverything,
  expectPage,
  expectTests,
  expectTypeScript,
  succeed,
} from "./route.ts";

Deno.test("a clone downloads each package when it is first needed", POSIX, async () => {
  using clone = await freshClone();
  using cache = folderWith();
  using work = folderWith(OTHER_PROJECT);
  const route = {
    command: [Deno.execPath(), "run", "-A", join(clone.path, "cli.ts")],
    cwd: work.path,
    env: { DENO_DIR: cache.path, DENET_CACHE: join(cache.path, "denet") },
  };
  const fetched = () => filesUnder(cache.path, "npm").join("\n");
  await expectTypeScript(route);
  assert.match(fetched(), /@babel.parser/);
  assert.doesNotMatch(fetched(), /(clang|assemblyscript|playwright-core)\/\d/);
  await expectPage(route);
  await expectC(route);
  await expectTests(join(work.path, "ts"), { ...route, command: [Deno.execPath()] });
  assert.equal(await succeed({ command: ["git"], cwd: clone.path }, "status -s --ignored"), "");
});

Deno.test("a Deno that is too old is refused at the start, by name", POSIX, async () => {
  using clone = await freshClone();
  const env = { DENO_DIR: join(clone.path, "cache") };
  const old = { command: ["npx", "-y", "deno@2.4.4", "run", "-A"], cwd: clone.path, env };
  for (const [words, status] of [["cli.ts -n NET", 1], ["cli.ts check NET", 2], ["mod.ts", 1]]) {
    const { code, text } = await attempt(old, words);
    assert.match(text, /this is Deno 2\.4\.4, and denet needs Deno 2\.7 or later/);
    assert.equal(code, status);
  }
});

Deno.test("deno install -g", POSIX, async (t) => {
  using clone = await freshClone();
  using place = folderWith();
  using work = folderWith(OTHER_PROJECT);
  const env = { DENO_INSTALL_ROOT: place.path, DENET_CACHE: join(place.path, "cache") };
  const deno = { command: [Deno.execPath()], cwd: clone.path, env };
  await succeed(deno, "install -gA -n denet cli.ts");
  await expectEverything({ command: [join(place.path, "bin", "denet")], cwd: work.path, env }, t);

  await t.step("with --config, as cnet", async () => {
    await succeed(deno, "install -gA -n cnet -c deno.json cli.ts");
    const cnet = { command: [join(place.path, "bin", "cnet")], cwd: work.path, env };
    assert.match(await succeed(cnet, "-WTs -e 10s ts/TOPOLOGY"), DELIVERED);
  });
});
