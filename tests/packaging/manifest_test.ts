import assert from "node:assert/strict";
import { join } from "node:path";
import configuration from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { embeddedPackages, NOTICES_FILE } from "../../src/packaging/notices.ts";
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

Deno.test("the lock file names no registry", () => {
  assert.doesNotMatch(read("deno.lock"), /https?:/);
});
