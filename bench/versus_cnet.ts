/**
 * Compares whole processes with a native cnet: `CNET_BIN=path deno task bench:cnet [ROUNDS]`.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { alternate, CNET, DENET, figure, measure, type Measurement } from "./measure.ts";
import { COURSEWORK, type Workload, WORKLOADS } from "./workloads.ts";

/** The two draw different random numbers, so their counts can only be close. */
const TOLERANCE = 0.05;
const SAME_WORK = ["Events raised", "Messages delivered", "Frames transmitted", "Frames received"];

function checkSameWork(name: string, [cnet, c, typescript = c]: Measurement[]): void {
  if (c.stdout !== typescript.stdout) throw new Error(`${name}: C and TypeScript disagree`);
  if (figure(c, SAME_WORK[0]) === 0) throw new Error(`${name}: there are no statistics`);
  for (const label of SAME_WORK) {
    const [theirs, ours] = [figure(cnet, label), figure(c, label)];
    if (Math.abs(ours - theirs) <= TOLERANCE * theirs) continue;
    throw new Error(`${name}: ${label} is ${ours} here and ${theirs} in cnet`);
  }
}

async function race(workload: Workload, cnet: string, rounds: number): Promise<Measurement[]> {
  const programs = [[cnet], DENET];
  if (workload.twin) programs.push([...DENET, "--protocol", workload.twin, "--profile", "3.4"]);
  // cnet leaves object files beside its sources.
  const folder = Deno.makeTempDirSync();
  try {
    cpSync(workload.folder, folder, { recursive: true });
    for (const program of programs) {
      await measure([...program, "-W", "-T", "-e", "1s", "TOPOLOGY"], folder);
    }
    const commands = programs.map((program) => [...program, ...workload.args, "TOPOLOGY"]);
    const results = await alternate(commands, folder, rounds);
    checkSameWork(workload.name, results);
    return results;
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function cell({ seconds, megabytes }: Measurement, ratio?: number): string {
  const speedup = ratio === undefined ? "" : `, ${ratio.toFixed(1)}x`;
  return `${seconds.toFixed(2)} s${speedup}, ${megabytes.toFixed(0)} MB`;
}

/** Prints a workload's row, and returns denet's speeds relative to cnet's. */
async function report(workload: Workload): Promise<number[]> {
  const [cnet, ...ours] = await race(workload, CNET!, Number(Deno.args[0] ?? 3));
  const ratios = ours.map(({ seconds }) => cnet.seconds / seconds);
  const [c, typescript = ""] = ours.map((result, index) => cell(result, ratios[index]));
  const events = figure(ours[0], "Events raised").toLocaleString("en");
  console.log(`| ${[workload.name, events, cell(cnet), c, typescript].join(" | ")} |`);
  return ratios;
}

if (!CNET) {
  console.error("Set CNET_BIN to a cnet executable, and CNETPATH to its library if it needs that.");
  Deno.exit(2);
}
console.log("| Workload | Events | cnet | denet, C | denet, TypeScript |\n|---|---|---|---|---|");
const rows: number[][] = [];
for (const workload of WORKLOADS) rows.push(await report(workload));
const means = [0, 1].map((column) =>
  rows.reduce((product, row) => product * row[column], 1) ** (1 / rows.length)
);
console.log(`| Geometric mean | | | ${means.map((mean) => `${mean.toFixed(1)}x`).join(" | ")} |`);
for (const workload of COURSEWORK) await report(workload);
