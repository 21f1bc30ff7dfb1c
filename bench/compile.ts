/**
 * Times whole processes that build and start the C stop-and-wait example:
 * `deno task bench:compile [ROUNDS]`.
 *
 * @module
 */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DENET = [join(ROOT, "cli.ts"), "-W", "-T", "-q", "-e", "1s", "STOPANDWAIT"];

function secondsFor(args: string[], folder: string): number {
  const start = performance.now();
  const { success, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...args],
    cwd: folder,
    env: { DENET_CACHE: join(folder, "cache") },
  }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return (performance.now() - start) / 1000;
}

/** The seconds that each step takes, starting from an empty cache. */
function round(): Record<string, number> {
  const folder = Deno.makeTempDirSync();
  try {
    cpSync(join(ROOT, "topologies", "c", "stopandwait"), folder, { recursive: true });
    Deno.writeTextFileSync(join(folder, "empty.js"), "");
    const first = secondsFor(DENET, folder);
    Deno.writeTextFileSync(join(folder, "stopandwait.c"), "int edited = 1;\n", { append: true });
    return {
      "first compile": first,
      "recompile after an edit": secondsFor(DENET, folder),
      "cached start": secondsFor(DENET, folder),
      "bare deno run": secondsFor(["empty.js"], folder),
    };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

const rounds = Array.from({ length: Number(Deno.args[0] ?? 5) }, round);
console.log(`Median wall time of ${rounds.length} rounds`);
for (const step of Object.keys(rounds[0])) {
  const times = rounds.map((one) => one[step]).sort((a, b) => a - b);
  console.log(`${step.padEnd(24)} ${times[times.length >> 1].toFixed(2)} s`);
}
