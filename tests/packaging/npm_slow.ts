import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { filesUnder } from "../../src/packaging/program.js";
import { cacheFolder } from "../../src/support/cache.ts";
import { folderWith, ROOT } from "../support.ts";
import { freshClone, OTHER_PROJECT, POSIX } from "./clone.ts";
import { DELIVERED, expectEverything, expectPage, succeed } from "./route.ts";

/** Installs with npm, and returns a route that has only Node on its PATH. */
async function npmInstall(source, place, work) {
  const flags = ["--global", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"];
  await succeed({ command: ["npm", "install", ...flags], cwd: place }, ["--prefix", place, source]);
  const node = (await succeed({ command: ["node", "-p", "process.execPath"] })).trim();
  const bin = join(place, "bin");
  Deno.symlinkSync(node, join(bin, "node"));
  const env = { PATH: bin, HOME: join(place, "home") };
  return { command: [join(bin, "denet")], cwd: work, clearEnv: true, env };
}

Deno.test("npm install -g of the tarball", POSIX, async (t) => {
  using place = folderWith({ "a file": "" });
  using work = folderWith(OTHER_PROJECT);
  const pack = {
    command: ["npm", "pack", "--silent", "--pack-destination", place.path],
    cwd: ROOT,
  };
  const route = await npmInstall(`./${(await succeed(pack)).trim()}`, place.path, work.path);
  const programs = join(cacheFolder(Deno.build.os, (name) => route.env[name]), "programs");
  const copies = () => Array.from(Deno.readDirSync(programs), ({ name }) => join(programs, name));
  const simulate = (env) => succeed({ ...route, env }, "-WTs -e 10s ts/TOPOLOGY");

  await t.step("two first starts at once leave one copy", async () => {
    await Promise.all([succeed(route, "--version"), succeed(route, "--version")]);
    assert.equal(copies().length, 1);
  });
  await expectEverything(route, t);
  await t.step("Deno has downloaded nothing", () => {
    assert.doesNotMatch(filesUnder(route.env.HOME, ".").join("\n"), /deno\/npm\//);
  });
  await t.step("an interrupt is passed on", () => expectPage(route, "SIGINT"));
  await t.step("a damaged copy is replaced", async () => {
    Deno.removeSync(join(copies()[0], "core-wasm", "core.wasm"));
    assert.match(await simulate(route.env), DELIVERED);
  });
  await t.step("it runs without a cache", async () => {
    const unwritable = join(place.path, "a file");
    assert.match(await simulate({ ...route.env, DENET_CACHE: unwritable }), DELIVERED);
  });
});

Deno.test("npm install -g from git", POSIX, async (t) => {
  using place = folderWith();
  using work = folderWith();
  let route;
  {
    using clone = await freshClone();
    route = await npmInstall(`git+${pathToFileURL(clone.path)}`, place.path, work.path);
  }
  await expectEverything(route, t);
});
