/**
 * Measures whole processes.
 *
 * @module
 */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const POLL_MS = 10;

/** The command that runs this checkout's denet, or the `cli.ts` that `DENET_CLI` names. */
export const DENET: string[] = [
  Deno.execPath(),
  "run",
  "-A",
  resolve(Deno.env.get("DENET_CLI") ?? fileURLToPath(new URL("../cli.ts", import.meta.url))),
];

/** The native cnet that `CNET_BIN` names, if it does. */
export const CNET: string | undefined = Deno.env.get("CNET_BIN")
  ?.replace(/.*[\\/].*/, (path) => resolve(path));

export interface Measurement {
  seconds: number;
  /** Peak resident memory; NaN except on Linux. */
  megabytes: number;
  stdout: string;
}

function peakMegabytes(pid: number): number | undefined {
  try {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))?.[1];
    return kilobytes === undefined ? undefined : Number(kilobytes) / 1024;
  } catch {
    return undefined;
  }
}

export async function measure([program, ...args]: string[], cwd: string): Promise<Measurement> {
  const start = performance.now();
  const child = new Deno.Command(program, { args, cwd, stdout: "piped", stderr: "piped" }).spawn();
  let megabytes = NaN;
  const poll = setInterval(() => megabytes = peakMegabytes(child.pid) ?? megabytes, POLL_MS);
  const stdout = new Response(child.stdout).text();
  // Only the end is kept, since a trace can run to gigabytes.
  let lastError: Uint8Array = new Uint8Array();
  for await (const chunk of child.stderr) lastError = chunk;
  const { success } = await child.status;
  const seconds = (performance.now() - start) / 1000;
  clearInterval(poll);
  if (!success) throw new Error(`${program} failed: ${new TextDecoder().decode(lastError)}`);
  return { seconds, megabytes, stdout: await stdout };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the commands in turn, `rounds` times over, and gives each one's medians. */
export async function alternate(
  commands: string[][],
  cwd: string,
  rounds: number,
): Promise<Measurement[]> {
  const runs: Measurement[][] = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      runs[index].push(await measure(command, cwd));
    }
  }
  return runs.map((own) => ({
    seconds: median(own.map(({ seconds }) => seconds)),
    megabytes: median(own.map(({ megabytes }) => megabytes)),
    stdout: own[0].stdout,
  }));
}

/** A figure from a block of statistics. */
export function figure({ stdout }: Measurement, label: string): number {
  return Number(stdout.split("\n").findLast((line) => line.startsWith(label))?.split(":")[1] ?? 0);
}
