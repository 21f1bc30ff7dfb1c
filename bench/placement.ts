/**
 * TypeScript with its nodes in one worker, against a worker for each:
 * `deno task bench:placement [ROUNDS]`.
 *
 * @module
 */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { alternate, DENET, figure, measure } from "./measure.ts";
import { WORKLOADS } from "./workloads.ts";

const EXAMPLES = fileURLToPath(new URL("../topologies", import.meta.url));

/** Each has two nodes, so two cores are enough to show what a laptop's default costs. */
const RUNS: [name: string, words: string[]][] = [
  ...["STOPANDWAIT", "GOBACKN", "SELECTIVEREPEAT", "TICKTOCK"].map((name): [string, string[]] => [
    name,
    ["-WTqs", "-S1", "-e100000e", join(EXAMPLES, name.toLowerCase(), name)],
  ]),
  ...WORKLOADS.filter(({ name }) => name === "stopwait" || name === "window").map((
    { name, folder, args, twin },
  ): [string, string[]] => [
    name,
    [...args, "--protocol", join(folder, twin!), "--profile", "3.4", join(folder, "TOPOLOGY")],
  ]),
];

const folder = Deno.makeTempDirSync();
try {
  console.log("| Run | Events | `per-scope` | `per-node` | Ratio |\n|---|---|---|---|---|");
  for (const [name, words] of RUNS) {
    const commands = ["per-scope", "per-node"].map((way) => [...DENET, "--workers", way, ...words]);
    await measure(commands[0], folder);
    const [shared, apart] = await alternate(commands, folder, Number(Deno.args[0] ?? 3));
    if (apart.stdout !== shared.stdout) throw new Error(`${name}: the placements disagree`);
    const cells = [
      figure(shared, "Events raised").toLocaleString("en"),
      ...[shared, apart].map(({ seconds }) => `${seconds.toFixed(2)} s`),
      (apart.seconds / shared.seconds).toFixed(1),
    ];
    console.log(`| ${[name, ...cells].join(" | ")} |`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
