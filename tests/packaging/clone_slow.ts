import assert from "node:assert/strict";
import { join } from "node:path";
import { filesUnder } from "../../src/packaging/program.js";
import { folderWith } from "../support.ts";
import { freshClone, OTHER_PROJECT, POSIX } from "./clone.ts";
import {
  DELIVERED,
  expectC,
  expectEverything,
  expectPage,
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
  assert.match(fetched(), /sucrase/);
  assert.doesNotMatch(fetched(), /(clang|assemblyscript|playwright-core)\/\d/);
  await expectPage(route);
  await expectC(route);
  assert.equal(await succeed({ command: ["git"], cwd: clone.path }, "status -s --ignored"), "");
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
