import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import configuration from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { currentStamp, LAUNCHER_FILE } from "../../src/packaging/builder/launcher.ts";
import { embeddedPackages, NOTICES_FILE } from "../../src/packaging/builder/notices.ts";
import { runtimePackage, RUNTIMES_LOCK, TARGETS } from "../../src/packaging/builder/targets.ts";
import { programFiles } from "../../src/packaging/program.js";
import { ROOT } from "../support.ts";

const read = (file) => Deno.readTextFileSync(join(ROOT, file));

Deno.test("package.json and deno.json give denet the same version", () => {
  assert.equal(manifest.version, configuration.version);
});

Deno.test("package.json lists exactly the packages that the program uses", () => {
  const source = programFiles().filter((file) => /^src.*\.tsx?$/.test(file)).map(read).join("\n");
  const mapped = Object.entries(configuration.imports).filter(([name]) =>
    name !== "denet" && new RegExp(`["']${RegExp.escape(name)}["'/]`).test(source)
  ).map(([, target]) => target);
  const inFull = source.match(/(?<=")npm:[^"]+@\d[^"]*/g) ?? [];
  const listed = Object.entries(manifest.dependencies).map((entry) => `npm:${entry.join("@")}`);
  assert.deepEqual(new Set(listed), new Set([...mapped, ...inFull]));
});

Deno.test("npm brings Deno without scripts, and where deno task does not see it", () => {
  assert.equal(manifest.scripts, undefined);
  // As an ordinary dependency, it would replace the deno that tasks run.
  assert.deepEqual(Object.keys(manifest.optionalDependencies), ["deno"]);
  assert.doesNotMatch(read("deno.lock"), /npm:deno@/);
});

Deno.test("every package that is shipped has its notice", () => {
  const noticed = Deno.readTextFileSync(NOTICES_FILE).matchAll(/^--- (\S+@\d\S+) /gm);
  const ids = Array.from(noticed, ([, id]) => id);
  assert.deepEqual(ids, embeddedPackages(), "run deno task build:notices");
});

Deno.test("each target's Deno has a checksum, for the version that npm brings", () => {
  const { npm } = JSON.parse(Deno.readTextFileSync(RUNTIMES_LOCK));
  assert.deepEqual(Object.keys(npm), TARGETS.map(runtimePackage).sort());
  for (const { integrity } of Object.values(npm)) assert.match(integrity, /^sha512-/);
});

Deno.test("the Windows launcher is current; if not, run `deno task build:launcher`", async () => {
  assert.ok(readFileSync(LAUNCHER_FILE).includes(await currentStamp()));
});

Deno.test("the lock files name no registry", () => {
  assert.doesNotMatch(read("deno.lock") + Deno.readTextFileSync(RUNTIMES_LOCK), /https?:/);
});
