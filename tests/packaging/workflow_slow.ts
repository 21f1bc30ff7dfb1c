import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { executableName } from "../../src/packaging/builder/executable.ts";
import { TARGETS } from "../../src/packaging/builder/targets.ts";
import { ROOT } from "../support.ts";
import { succeed } from "./route.ts";

const WORKFLOW = ".github/workflows/test.yml";

Deno.test({
  name: "actionlint accepts the workflow",
  ignore: spawnSync("actionlint", ["-version"]).status !== 0,
  fn: async () => void await succeed({ command: ["actionlint", WORKFLOW], cwd: ROOT }),
});

Deno.test("the workflow tries every executable, with the Deno that they hold", () => {
  const text = Deno.readTextFileSync(join(ROOT, WORKFLOW));
  assert.deepEqual(text.match(/(?<=file: )\S+/g), TARGETS.map(executableName));
  assert.equal(/DENO_VERSION: (.*)/.exec(text)[1], manifest.optionalDependencies.deno);
});
