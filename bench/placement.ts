/**
 * The TypeScript examples with no `--workers`, against `per-scope`:
 * `deno task bench:placement [ROUNDS]`.
 *
 * @module
 */
import { globSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { alternate, DENET, figure, measure } from "./measure.ts";

const EXAMPLES = fileURLToPath(new URL("../topologies", import.meta.url));
const COMMAND = [...DENET, "-WTqs", "-e100000e"];

const topologies = globSync("*/*", { cwd: EXAMPLES }).filter((path) =>
  /^[A-Z]+$/.test(basename(path))
);
const folder = Deno.makeTempDirSync();
try {
  console.log("| Example | Events | Default | `per-scope` | Ratio |\n|---|---|---|---|---|");
  for (const topology of topologies.sort()) {
    const path = join(EXAMPLES, topology);
    await measure([...DENET, "-WTq", "-e1e", path], folder);
    const commands = [[...COMMAND, path], [...COMMAND, "--workers=per-scope", path]];
    const [usual, shared] = await alternate(commands, folder, Number(Deno.args[0] ?? 3));
    if (usual.stdout !== shared.stdout) throw new Error(`${topology}: the placements disagree`);
    const cells = [
      figure(usual, "Events raised").toLocaleString("en"),
      ...[usual, shared].map(({ seconds }) => `${seconds.toFixed(2)} s`),
      (usual.seconds / shared.seconds).toFixed(1),
    ];
    console.log(`| ${[basename(topology), ...cells].join(" | ")} |`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
