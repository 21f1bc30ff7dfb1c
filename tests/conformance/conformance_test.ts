import { ok, strictEqual } from "node:assert";
import { join } from "node:path";
import { loadScenario } from "../../src/engine/scenario.ts";
import "../protocol/c/harness.ts"; // Chooses the cache.
import { denet } from "../support.ts";

interface Case {
  about: string;
  args: string[];
  after?: string[];
  exit: number;
  stderr_contains?: string[];
  figures?: Record<string, { mean: number; sd: number; n: number }>;
}

const SIGMAS = 4.5;
const RELATIVE_TOLERANCE = 0.005;

function checkFigures(stdout: string, figures: NonNullable<Case["figures"]>) {
  const lines = stdout.matchAll(/^(.*?) *: *([-\d.]+)$/gm);
  const found = new Map(lines.map(([, label, value]) => [label.trim(), Number(value)]));
  for (const [label, { mean, sd, n }] of Object.entries(figures)) {
    const allowed = SIGMAS * sd * Math.sqrt(1 + 1 / n) + RELATIVE_TOLERANCE * Math.abs(mean);
    const value = found.get(label) ?? NaN;
    ok(Math.abs(value - mean) <= allowed, `${label} is ${value}, not ${mean} ± ${allowed}`);
  }
}

for (const { name, isDirectory } of Deno.readDirSync(import.meta.dirname!)) {
  if (!isDirectory) continue;
  const folder = join(import.meta.dirname!, name);
  const read = (file: string) => Deno.readTextFileSync(join(folder, file)).replaceAll("\r\n", "\n");
  const recorded: Case = JSON.parse(read("case.json"));

  Deno.test(`${name}: ${recorded.about}`, async () => {
    // Filling the cache from here saves each run from starting a compiler of its own.
    if (!recorded.args.some((word) => /^-[DIx]/.test(word))) {
      await loadScenario({ path: join(folder, "TOPOLOGY") }, { sandbox: true });
    }
    const args = [...recorded.args, "-S", "1", "TOPOLOGY", ...recorded.after ?? []];
    const { code, stdout, stderr } = await denet(args, { cwd: folder });
    strictEqual(code, recorded.exit, stderr);
    for (const text of recorded.stderr_contains ?? []) ok(stderr.includes(text), stderr);
    if (recorded.figures) checkFigures(stdout, recorded.figures);
    else strictEqual(stdout, read("expected.txt"));
  });
}
