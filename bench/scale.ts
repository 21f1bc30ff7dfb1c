/**
 * Start-up, large networks and long runs, as whole processes: `deno task bench:scale [ROUNDS]`.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { alternate, DENET, figure, measure } from "./measure.ts";
import { mobileField, wanGrid } from "./networks.ts";

const folder = Deno.makeTempDirSync();
for (const source of ["protocols", "workloads/window", "../topologies/stopandwait"]) {
  cpSync(fileURLToPath(new URL(source, import.meta.url)), folder, { recursive: true });
}
const files = {
  "empty.js": "",
  PAIR: wanGrid(2),
  TRACED: 'tracefile = "trace"\n#include "STOPANDWAIT"',
  GRID10K: `maxmessagesize = 500bytes\n${wanGrid(10_000)}`,
  GRID100K: `maxmessagesize = 500bytes\n${wanGrid(100_000)}`,
  FIELD1K: mobileField(1000),
  FIELD10K: mobileField(10_000),
};
for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text);

const denet = (line: string): string[] => [...DENET, "-WTqs", ...line.split(" ")];
const CASES: Record<string, string[]> = {
  "A bare `deno run`": [Deno.execPath(), "run", "empty.js"],
  "Stop-and-wait in TypeScript, 10 s": denet("-e10s STOPANDWAIT"),
  "`window` in TypeScript, per node, 150 s": denet(
    "-e150s --workers=per-node --protocol window.ts TOPOLOGY",
  ),
  "A hand-off at every event, per node": denet("-e500000e --workers=per-node -C volley.ts PAIR"),
  "10,000 C nodes on a grid, until all have booted": denet("-e10ms -C direct.c GRID10K"),
  "10,000 C nodes, `standard`, 10 s": denet("-e10s --profile=standard -C direct.c GRID10K"),
  "100,000 C nodes, `standard`, 10 s": denet("-e10s --profile=standard -C direct.c GRID100K"),
  "100,000 TypeScript nodes, 10 s": denet("-e10s -C direct.ts GRID100K"),
  "1,000 mobiles, 1,000 s": denet("-e1000s -C drift.ts FIELD1K"),
  "10,000 mobiles at the same density, 100 s": denet("-e100s -C drift.ts FIELD10K"),
  "`window` in C, 1,500 s": denet("-e1500s TOPOLOGY"),
  "`window` in C, 15,000 s": denet("-e15000s TOPOLOGY"),
  "Stop-and-wait traced to a file, 5 h": denet("-e5h -t TRACED"),
  "Stop-and-wait traced to a file, 50 h": denet("-e50h -t TRACED"),
};

try {
  await measure(denet("-n -C direct.c PAIR"), folder);
  await measure(denet("-n TOPOLOGY"), folder);
  console.log("| Run | Time | Peak memory | Events | Events a second |\n|---|---|---|---|---|");
  for (const [name, command] of Object.entries(CASES)) {
    const [result] = await alternate([command], folder, Number(Deno.args[0] ?? 3));
    const events = figure(result, "Events raised");
    const counts = [events, Number((events / result.seconds).toPrecision(3))];
    const cells = [`${result.seconds.toFixed(2)} s`, `${result.megabytes.toFixed(0)} MB`];
    console.log(
      `| ${[name, ...cells, ...counts.map((n) => n.toLocaleString("en"))].join(" | ")} |`,
    );
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
