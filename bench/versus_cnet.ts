/**
 * Compares whole processes with a native cnet: `CNET_BIN=path deno task bench:cnet [ROUNDS]`.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { alternate, DENET, figure, measure, type Measurement } from "./measure.ts";
import { type Workload, WORKLOADS } from "./workloads.ts";

/** The two draw different random numbers, so their counts can only be close. */
const TOLERANCE = 0.05;
const SAME_WORK = ["Events raised", "Messages delivered", "Frames transmitted", "Frames received"];

function checkSameWork(name: string, [cnet, c, typescript]: Measurement[]): void {
  if (c.stdout !== typescript.stdout) throw new Error(`${name}: C and TypeScript disagree`);
  if (figure(c, SAME_WORK[0]) === 0) throw new Error(`${name}: there are no statistics`);
  for (const label of SAME_WORK) {
    const [theirs, ours] = [figure(cnet, label), figure(c, label)];
    if (Math.abs(ours - theirs) <= TOLERANCE * theirs) continue;
    throw new Error(`${name}: ${label} is ${ours} here and ${theirs} in cnet`);
  }
}

async function race(workload: Workload, cnet: string, rounds: number): Promise<Measurement[]> {
  const twin = ["--protocol", workload.twin, "--profile", "3.4", "--workers", "per-scope"];
  const programs = [[cnet], DENET, [...DENET, ...twin]];
  // cnet leaves object files beside its sources.
  const folder = Deno.makeTempDirSync();
  try {
    cpSync(workload.folder, folder, { recursive: true });
    for (const program of programs) await measure([...program, "-W", "-n", "TOPOLOGY"], folder);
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

const binary = Deno.env.get("CNET_BIN");
if (!binary) {
  console.error("Set CNET_BIN to a cnet executable, and CNETPATH to its library if it needs that.");
  Deno.exit(2);
}
const ratios: number[][] = [[], []];
console.log("| Workload | Events | cnet | denet, C | denet, TypeScript |\n|---|---|---|---|---|");
for (const workload of WORKLOADS) {
  const program = /[\\/]/.test(binary) ? resolve(binary) : binary;
  const [cnet, ...ours] = await race(workload, program, Number(Deno.args[0] ?? 5));
  ours.forEach(({ seconds }, index) => ratios[index].push(cnet.seconds / seconds));
  const cells = ours.map((result, index) => cell(result, ratios[index].at(-1)));
  const events = figure(ours[0], "Events raised").toLocaleString("en");
  console.log(`| ${[workload.name, events, cell(cnet), ...cells].join(" | ")} |`);
}
const means = ratios.map((all) => all.reduce((a, b) => a * b) ** (1 / all.length));
console.log(`| Geometric mean | | | ${means.map((mean) => `${mean.toFixed(1)}x`).join(" | ")} |`);
